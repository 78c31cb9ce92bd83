"""What ``csa app`` runs: Streamlit, set up for a quick start and for many users."""

import gc
import sys
import threading
from importlib import import_module

if __name__ == "__main__":
    gc.disable()  # until the frame has started the engine, as the imports leave little to collect
    # Serving a file or a click takes many turns at the GIL, each of which waits this long.
    sys.setswitchinterval(0.001)
    from streamlit.web import cli

    # The server idles while the browser starts. Any earlier, this would delay opening the port.
    threading.Timer(0.35, import_module, ["numba"]).start()
    cli.main(prog_name="streamlit")
