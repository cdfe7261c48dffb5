"""The words by which people name their columns. A plural in -s counts as its singular."""


def word_set(text: str) -> set[str]:
    return set(text.split())


TIME = word_set("time t date datetime timestamp minute hour hr day week month year yr doy")
TIME |= word_set("zeit temps datum fecha tag monat jahr jour mois année")
# These may name the time, if their values behave like one.
MAYBE_TIME = word_set("age elapsed step generation census visit period julian d h wk dpi index")
MAYBE_TIME |= word_set("timepoint tp dai dat dap")
MAYBE_TIME |= word_set(
    "tage jahre woche stunden tiempo tempo dia día giorno año ano semana semaine"
)
TIME_UNITS = {
    "seconds": word_set("second sec s"),
    "minutes": word_set("minute min"),
    "hours": word_set("hour hr h"),
    "days": word_set("day d doy tag tage jour dia día"),
    "weeks": word_set("week wk"),
    "months": word_set("month monat mois mes"),
    "years": word_set("year yr jahr année año ano"),
}
PART_OF_TIME = word_set(
    "am pm morning noon afternoon evening night spring summer autumn fall winter"
)
ROW_NUMBER = word_set("id index row no nr obs observation record sample unnamed")

RUN = word_set("series run replicate rep experiment treatment site culture group")
# These name a run only if they stand alone, since pond_snail and tank_temp do not.
VESSEL = word_set("tube jar tank flask bottle vial dish cage arena plate plot block pond lake")
VESSEL |= word_set("trial batch station location microcosm mesocosm chemostat control")
VESSEL |= word_set("cohort greenhouse field transect aquarium strain versuch teich becken étang")
SUBSAMPLE = word_set("sample subsample aliquot count reading measurement observer counter")
OBSERVER = word_set("observer counter initial technician recorder person counted entered by")
# What a count was made in, or with. A unit only counts where nothing else is named.
VOLUME = word_set("volume vol area effort trapnight quadrat")
VOLUME_UNIT = word_set("ml ul µl μl l litre liter m2 cm2 km2 ha trap night haul tow sweep field")
VOLUME_VERB = word_set("counted sampled searched examined filtered scanned set sample size")
# A count under such a name has been divided by what was sampled, and multiplied by its dilution.
DENSITY = word_set("per density dens concentration conc titre titer cpue biomass")
# As in "tillers inspected". Unlike "counted", these are not said of the animals themselves.
SEARCHED = word_set("inspected examined searched checked filtered scanned")
PLACES = word_set("squares fields grids leaves traps tows sweeps hauls tillers stems")  # searched
GEAR = word_set("camera trap survey search hunter")  # whose days or hours are an effort
METHOD = word_set("method gear technique instrument device")

ROLES = {
    "prey": word_set("prey preys proie beute presa presas prooi"),
    "predator": word_set("predator predators pred prédateur räuber depredador predador predadores"),
}
ROLE = set.union(*ROLES.values())
SPECIES_OR_RUN = word_set("type population name")
SPECIES = SPECIES_OR_RUN | word_set("species taxon organism variable role")
SPECIES |= word_set("taxa sp spp animal trophic guild art espèce especie")
COUNT = word_set("value count abundance individual density biomass n number mean cpue")
# These say nothing new beside a word of the others.
FILLER = word_set(
    "total average avg cell of per ml l population pop num number no nr id observed obs raw"
)
FILLER |= word_set("conc concentration dens abund ind indiv litre liter")

AVERAGE = word_set("mean average avg median total sum")
SUMMARY = AVERAGE | word_set("subtotal sd min max")  # the first word of a row that is no data
NOTE = word_set("note comment remark flag problem exclude excluded quality")
CORRECTED = word_set("corrected adjusted net")
PART = word_set("stage sex instar age class lifestage morph")  # of one population
# Parts of words, since there are protonymphs and subadults.
STAGES = (
    "egg|larv|nymph|pupa|juv|young|adult|neonate|instar|calf|calves|mature|naupli|male|alat|imag"
)
DEAD = word_set("dead killed mummified mummy mummies carcass")
LOG = word_set("log ln lg logged logarithm")
SPREAD = word_set("se sd sem std stdev stderr err error var variance cv ci lower upper lcl ucl")
TRAIT = word_set("size length mass weight age stage sex egg eaten killed dead added removed seen")
TRAIT |= word_set("present presence rate ratio growth percent pct proportion code min max effort z")
PRESENCE = word_set("seen present")  # which follows the counts, and so zigzags with them
ENVIRONMENT = word_set("temp temperature ph rain rainfall precip precipitation humidity salinity")
ENVIRONMENT |= word_set("oxygen conductivity wind lat latitude lon longitude depth photoperiod")
ENVIRONMENT |= word_set("secchi do rh light turbidity temperatur temperatura température feuchte")
MEASURE = word_set(
    "size length height width level rate ratio percent pct proportion"
)  # of something, and no count

# Organisms of well-known series, from the bottom of the food chain to the top.
TROPHIC_LEVELS = (
    word_set("alga algae phytoplankton chlorella bacteria yeast saccharomyces cfu"),
    word_set("hare rabbit moose elk vole lemming aphid eotetranychus")
    | word_set("paramecium ciliate rotifer brachionus daphnia zooplankton phage pfu"),
    word_set("lynx wolf wolves fox foxes weasel stoat ladybird ladybug didinium typhlodromus"),
)
# Names that say which is the prey only as a pair. It comes first.
PAIRS = {("n", "p"), ("resource", "consumer"), ("plant", "herbivore")}
PAIRS |= {("host", "parasitoid"), ("host", "parasite"), ("host", "virus")}
