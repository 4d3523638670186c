"""The values of an instance: by the reference or by the engines, by simulation, or exported."""
