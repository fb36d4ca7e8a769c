"""The heading and caption of each figure, in the order of the page."""

_ROCHE = "In a binary, white lines are the effective potential's contours through L1 and L2."
_ORIGIN = "The axes turn with the grid, and a binary's are measured from its centre of mass."
_STREAM = "The dashed blue line is the path of gas that falls freely from L1."
_EDDINGTON = (
    "With radiation, cyan lines bound gas that light pushes harder than gravity pulls, "
    "and green lines ten times harder."
)

MAPS = {
    "density": ("Density", ""),
    "wave": ("Marshak wave", "Su & Olson's solution is drawn where the run has their physics."),
    "shock": ("Radiating shock", "Distances are in the frame of the inflowing gas."),
    "profiles": ("Profiles", "Each run's last snapshot."),
    "profile": ("Profiles", "Means on circles about the star's centre, in the last snapshot."),
    "roche": ("Initial Roche potential", f"{_ROCHE} Grey lines are higher contours."),
    "equatorial": (
        "Equatorial slices",
        f"Up to six decades below the initial peak. {_ORIGIN} {_ROCHE} {_STREAM}",
    ),
    "temperature": (
        "Temperature",
        "In the equator. Blank below 10⁻⁸ of the peak density. A star's outermost cells heat "
        "falsely as they move across the grid, and an impact's heat is mixed into whole cells. A "
        "polytrope has the temperature of an ideal gas at its pressure, even if it stands for a "
        "white dwarf.",
    ),
    "equatorial_thin": ("Thin gas", f"The next six decades. Denser gas is grey. {_EDDINGTON}"),
    "close_up": ("Thin gas near the stars", _EDDINGTON),
    "vertical": (
        "Vertical slices",
        "Through both stars of a binary, with the donor on the right, or through their remnant. "
        "For other problems, along x.",
    ),
    "vertical_temperature": ("Temperature, vertical slices", ""),
    "vertical_thin": ("Thin gas, vertical slices", _EDDINGTON),
    "equatorial_wide": (
        "The envelope",
        "Thin gas, as far out as it reaches. Denser gas is grey. Cells grow beyond the dots.",
    ),
    "vertical_wide": ("The envelope, vertical slices", ""),
    "donor_fraction": (
        "Donor fraction",
        "The share of the gas that began in the donor. Blank below 10⁻¹² of the peak density.",
    ),
    "fraction": ("Fraction of", "By mass. Blank below 10⁻¹² of the peak density."),
    "remnant": (
        "The remnant",
        "The bound gas of the last snapshot, averaged on its equipotentials. The rotation is "
        "inertial and in the equator, beside that of a circular orbit in the same potential.",
    ),
}
HISTORIES = {
    "polytrope": ("Energy, peak density and centre", "A dynamical time is √(R³/2GM) at the start."),
    "transfer": (
        "Mass transfer",
        "The rate is in initial donor masses per initial period, and J is the total angular "
        "momentum. Curves end if the stars merge. The orbit-averaged model starts from the "
        "run's first steady rate, if it has one.",
    ),
    "hottest": ("The hottest gas", "Among that above 10⁻⁴ of the peak density."),
    "stars": ("Centre of mass and peak densities", "After a merger, the accretor is the remnant."),
    "envelope": ("Envelope", "The share not accreted counts all that the donor has lost so far."),
    "envelope_energy": (
        "Envelope energies",
        "Φ is the effective potential. The binding energy is in the inertial frame, and is "
        "negative for bound gas.",
    ),
    "luminosity": ("Luminosities", "The Eddington luminosity is known only with an opacity."),
    "light_curve": ("Light curve", "The light that leaves the grid, and the light that is on it."),
    "strain": ("Gravitational waves", "Divide by the observer's distance for the strain."),
}
BURNING = {
    "zone": ("The zone", "Its density is fixed."),
    "ignition": (
        "Density and temperature",
        "Above a curve, the burning time c_v T / ε of that fuel is less than the dynamical time, "
        "or than the time for sound to cross the finest cell. The curves are from textbook rates, "
        "for pure helium and for equal masses of carbon and oxygen.",
    ),
    "burning_times": (
        "The burning time",
        "The least ratio that any cell has had so far. The curves start once anything burns.",
    ),
    "yields": ("Yields", "Made and destroyed are net, and count gas that has since left the grid."),
}
OBSERVED = {
    "observed": (
        "In an astronomer's units",
        "The period is that of the whole orbit about each time. Its derivative is from the "
        "orbital angular momentum, so it leaves out any change in the tides, which the period's "
        "own slope includes. The strain needs observer.distance. Curves end if the stars merge, "
        "and the period's two where a runaway starts.",
    ),
    "lisa": (
        "Beside LISA's sensitivity",
        "The pair, were it to stay as in its first orbit. A point's height over the solid curve is "
        "its signal-to-noise ratio, averaged over the sky; an eccentric orbit has one for each "
        "harmonic. The noise is the fit of Robson, Cornish & Liu (2019, CQG 36, 105011).",
    ),
}
BOOKS = {
    "losses": (
        "Losses",
        "All that has crossed the grid's edge so far. Gas that left bound would have come back.",
    ),
    "totals": (
        "Totals",
        "These changes include what has left the grid and what was added. The energy is that in "
        "a frame which keeps the grid's first rate of rotation.",
    ),
    "conservation": (
        "Conservation",
        "The error is the change that the ledger does not explain.",
    ),
}
TUNING = {"tuning": ("Tuning", "The time of a step for each setting of the sweep, with intervals.")}
CAPTIONS = MAPS | HISTORIES | BURNING | OBSERVED | BOOKS | TUNING


def _kind(figure: str) -> str:
    """Each species has a figure."""
    return "fraction" if figure.startswith("fraction_") else figure


def caption_of(figure: str) -> tuple[int, str, str]:
    """Its place in the page, its heading and its caption."""
    kind = _kind(figure)
    heading, caption = CAPTIONS[kind]
    species = figure.removeprefix(kind).removeprefix("_")
    return list(CAPTIONS).index(kind), f"{heading} {species}".strip(), caption


def among(pictures: dict[str, bytes], group: dict[str, tuple[str, str]]) -> dict[str, bytes]:
    return {figure: picture for figure, picture in pictures.items() if _kind(figure) in group}
