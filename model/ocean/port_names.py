"""Other names that people type for ports and countries. searoute gives each only one."""

COUNTRY_NAMES = {
    "United States": ("USA", "U.S.", "U.S.A.", "United States of America"),
    "United Kingdom": ("UK", "Britain", "Great Britain", "England", "Scotland", "Wales"),
    "United Arab Emirates": ("UAE",),
    "South Korea": ("Korea",),
    "Netherlands": ("Holland", "The Netherlands"),
    "Ivory Coast": ("Côte d'Ivoire",),
    "Somali": ("Somalia",),
    "Turkey": ("Türkiye",),
}

OTHER_NAMES = {
    "alger-algeria": ("Algiers",),
    "antwerpen-belgium": ("Antwerp", "Anvers"),
    "calcutta-india": ("Kolkata",),
    "genova-italy": ("Genoa",),
    "ghent-belgium": ("Gent",),
    "gotthenburg-sweden": ("Gothenburg", "Göteborg"),
    "ho-chi-minh-city-vietnam": ("Saigon",),
    "lisboa-portugal": ("Lisbon",),
    "napoli-italy": ("Naples",),
    "new-york-united-states": ("New York City",),
    "odessa-ukraine": ("Odesa",),
    "ostend-belgium": ("Oostende",),
    "portland-me-united-states": ("Portland, Maine",),
    "portland-united-states": ("Portland, Oregon", "Portland, OR"),
    "pusan-south-korea": ("Busan",),
    "saint-petersburg-russia": ("St Petersburg",),
    "vancouver-canada": ("Vancouver, BC", "Vancouver, British Columbia"),
    "vancouver-united-states": ("Vancouver, WA", "Vancouver, Washington"),
    "venice-italy": ("Venezia",),
    "zeebgrugge-belgium": ("Zeebrugge",),
}
"""By port id."""
