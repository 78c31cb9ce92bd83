"""What ``csa app`` runs: Streamlit, set up for a quick start and for many users."""

import gc
import os
import socket
import sys
import threading
import time
import webbrowser


def announce() -> None:
    """Once the server listens, print its address and open it."""
    import streamlit as st
    from streamlit import runtime

    while True:
        time.sleep(0.05)
        if runtime.exists():
            address, port = st.get_option("server.address"), st.get_option("server.port")
            try:
                socket.create_connection((address, port)).close()
                break
            except OSError:
                continue
    host, path = f"[{address}]" if ":" in address else address, st.get_option("server.baseUrlPath")
    url = f"http://{host}:{port}/{path.strip('/')}"
    printed, once = os.environ["CSA_TOKENS"].split()
    print(f"The dashboard is at {url}", flush=True)
    print(f"To open your stored work in any browser, use {url}?token={printed}", flush=True)
    if os.environ.get("CSA_OPEN_BROWSER"):
        webbrowser.open(f"{url}?token={once}")


def load_engine() -> None:
    """Without pandas, whose import two threads cannot share."""
    from csa_core.attacks import attack
    from csa_core.kernels.jit import is_compiled
    from csa_core.measures.loss import remove_and_reprice
    from csa_core.network import build_network

    if is_compiled(remove_and_reprice):
        import numpy as np

        attack(build_network(range(3), np.array([0, 1, 1, 2, 2, 0], np.int32)), 1)


if __name__ == "__main__":
    gc.disable()  # until the frame has started the engine, as the imports leave little to collect
    # Serving a file or a click takes many turns at the GIL, each of which waits this long.
    sys.setswitchinterval(0.001)
    from streamlit.web import cli

    # The server idles while the browser starts. Any earlier, this would delay opening the port.
    threading.Timer(0.35, load_engine).start()
    if "CSA_TOKENS" in os.environ:
        threading.Thread(target=announce, daemon=True).start()
    cli.main(prog_name="streamlit")
