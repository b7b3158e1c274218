"""The browser app. Python makes every screen; the scripts keep the state and carry it here."""
