import signal

# A script's background job starts with SIGINT ignored, and every child would inherit that.
# The tests of Ctrl-C would then wait for processes that never hear it.
if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)
