"""The words by which people name their columns. A plural in -s counts as its singular."""


def _words(text: str) -> set[str]:
    return set(text.split())


TIME = _words("time t date datetime timestamp minute hour hr day week month year yr doy")
TIME |= _words("zeit temps datum fecha tag jahr jour année")
# These may name the time, if their values behave like one.
MAYBE_TIME = _words("age elapsed step generation census visit period julian d h wk dpi index")
MAYBE_TIME |= _words("timepoint tp")
MAYBE_TIME |= _words("tage jahre woche stunden tiempo tempo dia día giorno año ano semana semaine")
TIME_UNITS = {
    "seconds": _words("second sec s"),
    "minutes": _words("minute min"),
    "hours": _words("hour hr h"),
    "days": _words("day d doy tag tage jour"),
    "weeks": _words("week wk"),
    "months": _words("month"),
    "years": _words("year yr jahr année"),
}
PART_OF_TIME = _words("am pm morning noon afternoon evening night spring summer autumn fall winter")
ROW_NUMBER = _words("id index row no nr obs observation record sample unnamed")

RUN = _words("series run replicate rep experiment treatment site culture group")
# These name a run only if they stand alone, since pond_snail and tank_temp do not.
VESSEL = _words("tube jar tank flask bottle vial dish cage arena plate plot block pond lake")
VESSEL |= _words("trial batch station location microcosm mesocosm chemostat control")
VESSEL |= _words("cohort greenhouse field transect aquarium strain versuch teich becken étang")
SUBSAMPLE = _words("sample subsample aliquot count reading measurement observer counter")
OBSERVER = _words("observer counter initial technician recorder person counted by")
# What a count was made in, or with. A unit only counts where nothing else is named.
VOLUME = _words("volume vol area effort trapnight quadrat")
VOLUME_UNIT = _words("ml ul µl μl l litre liter m2 cm2 km2 ha trap night haul tow sweep field")
VOLUME_VERB = _words("counted sampled searched examined filtered scanned set sample size")
METHOD = _words("method gear technique instrument device")

ROLES = {"prey": _words("prey preys"), "predator": _words("predator predators pred")}
ROLE = set.union(*ROLES.values())
SPECIES_OR_RUN = _words("type population name")
SPECIES = SPECIES_OR_RUN | _words("species taxon organism variable role")
SPECIES |= _words("taxa sp spp animal trophic guild art espèce especie")
COUNT = _words("value count abundance individual density biomass n number mean cpue")
# These say nothing new beside a word of the others.
FILLER = _words(
    "total average avg cell of per ml l population pop num number no nr id observed obs raw"
)
FILLER |= _words("conc concentration dens abund ind indiv litre liter")

LOG = _words("log ln lg logged logarithm")
SPREAD = _words("se sd sem std stdev stderr err error var variance cv ci lower upper lcl ucl")
TRAIT = _words("size length mass weight age stage sex egg eaten killed dead added removed seen")
TRAIT |= _words("present presence rate ratio growth percent pct proportion code min max effort z")
ENVIRONMENT = _words("temp temperature ph rain rainfall precip precipitation humidity salinity")
ENVIRONMENT |= _words("oxygen conductivity wind lat latitude lon longitude depth photoperiod")

# Organisms of well-known series, from the bottom of the food chain to the top.
TROPHIC_LEVELS = (
    _words("alga algae phytoplankton chlorella bacteria yeast saccharomyces"),
    _words("hare rabbit moose elk vole lemming aphid eotetranychus")
    | _words("paramecium ciliate rotifer brachionus daphnia zooplankton"),
    _words("lynx wolf wolves fox foxes weasel stoat ladybird ladybug didinium typhlodromus"),
)
