"""From results to what people read: the page, its pictures, the notebooks and the findings."""
