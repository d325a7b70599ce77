"""A web service in which a bidder sees the free days, and bids.

IT DOES NOT SIGN ANYONE IN: whoever can reach it can bid as anyone. That is left to you. Check, in
`find_bidder`, that the caller is the person whose initials are in the path.

    PYBID_DB=bids.db uvicorn app:app --app-dir examples/service --workers 4
"""

import logging
import os
from collections.abc import Iterator
from datetime import date
from typing import Annotated

from fastapi import Body, Depends, FastAPI, HTTPException, Request
from fastapi.responses import JSONResponse
from queries import FreeDay, Queries

import pybid

app = FastAPI(title="Leave bidding")


def open_database(initials: str) -> Iterator[pybid.Database]:
    """Each request has its own connection, and the record names its bidder."""
    with pybid.connect(os.environ["PYBID_DB"], actor=initials) as db:
        yield db


Database = Annotated[pybid.Database, Depends(open_database)]


def find_bidder(db: Database, year: int, initials: str) -> pybid.User:
    found = pybid.find_bid_year(db, year)
    if not (user := found and pybid.find_user(db, found.id, initials)):
        raise HTTPException(404, "There is no such year or bidder.")
    return user


Bidder = Annotated[pybid.User, Depends(find_bidder)]


@app.get("/years/{year}/bidders/{initials}/free-days")
def free_days(db: Database, bidder: Bidder) -> list[FreeDay]:
    """The days with a slot left. A limit of the round or of the crew may still refuse one."""
    return Queries(db).list_free_days(bid_year_id=bidder.bid_year_id, user_id=bidder.id)


@app.post("/years/{year}/bidders/{initials}/bids")
def bid(
    db: Database,
    bidder: Bidder,
    days: Annotated[list[date], Body()],
    request_id: Annotated[str, Body()],
) -> pybid.Award:
    """Bid for days. Sending the same `request_id` again is harmless, and gets the same answer."""
    return pybid.place_bid(db, bidder.bid_year_id, bidder.id, days, request_id=request_id)


@app.exception_handler(pybid.PybidError)
def refuse(request: Request, error: pybid.PybidError) -> JSONResponse:
    for kind, status in ((pybid.NotFound, 404), (pybid.Conflict, 409), (pybid.InvalidInput, 422)):
        if isinstance(error, kind):
            return JSONResponse({"detail": error.detail, "cause": error.cause}, status)
    logging.getLogger(__name__).error("%s", error)  # it names the database: not for the bidder
    return JSONResponse({"detail": "Try again in a moment."}, 503)
