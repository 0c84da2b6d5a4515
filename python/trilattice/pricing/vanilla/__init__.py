"""Calls and puts on the price itself: European, American and Bermudan."""
