from diligent.solver.menu import Menu


def menus_of(steps):
    """The menu from each rung of a ladder of (time, gain) steps."""
    gain = sum(gain for _, gain in steps)
    menus = [Menu(gain)]
    for time, more in reversed(steps):
        gain -= more
        menus.insert(0, Menu(gain, time, menus[0]))
    return menus
