"""What ``csa app`` runs: Streamlit, with the engine loading while the browser starts up."""

import gc
import sys
import threading


def load_engine() -> None:
    try:
        from csa_core.attacks import attack
        from csa_core.datasets.examples import load_example

        attack(load_example("karate"), 1)
    finally:
        gc.freeze()  # the libraries stay for good, so no collection need look at them again
        gc.enable()


if __name__ == "__main__":
    gc.disable()
    # Serving a file or a click takes many turns at the GIL, each of which waits this long.
    sys.setswitchinterval(0.001)
    from streamlit.web import cli

    threading.Thread(target=load_engine, daemon=True).start()
    cli.main(prog_name="streamlit")
