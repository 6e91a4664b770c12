"""A user's program that has logging of its own, and runs fleets with and without Prefect."""

import asyncio
import gc
import logging
import sys
import warnings

import psutil

import fleetlife
from fleetlife.errors import TransientError
from fleetlife.tasks import publish


def main(own, served, log_file):
    # Once closed, a file of mode "w" is never opened again.
    logging.basicConfig(filename=log_file, filemode="w", level="INFO", format="%(message)s")
    root, original, faults = logging.getLogger(), publish.publish, []

    def setup():
        of_warnings = warnings.filters[:], warnings.showwarning
        return root.handlers[:], root.level, of_warnings, gc.get_threshold()

    def publish_and_log(*arguments):
        logging.info("mine: during")
        if faults:
            raise faults.pop()
        original(*arguments)

    async def as_in_a_notebook():
        try:
            fleetlife.run(served)
        except fleetlife.DataError as error:
            print(error.exit_status)

    before, publish.publish = setup(), publish_and_log
    fleetlife.run(own, direct=True)
    print("prefect" in sys.modules)
    faults.append(TransientError("Locked."))
    print(fleetlife.run(own).rows_read)
    logging.info("mine: after")
    print(before == setup())

    root.handlers.clear()  # With no handler, Python would print the libraries' errors.
    asyncio.run(as_in_a_notebook())
    print(psutil.Process().children(), root.handlers, root.manager.disable)


if __name__ == "__main__":
    main(*sys.argv[1:])
