"""What the words above a column of a pressure table say of it."""

import re

from fescf.readers.tables.headings import DEGREES, Chief, words

ANGLE = words(
    "ca|cad|kw|phi|fi|theta|alpha|[ab]tdc|crank|degca|[φθϑα]", "angle|angul|ángul|angol|winkel|угол"
)
TIME = words("time|times|zeit|temps|t|s|ms|μs|us|sec|secs|seconds?|msec|время", "timestamp")
COUNTER = words(
    "index|idx|no|nr|n|i|id|row|samples?|points?|step|count|cycle|zyklus", "^#$|unnamed"
)
PRESSURE = words("p|pc|pres|pcyl|pzyl", "press|presi|druck|давл")
CYLINDER = words("p?cyl|p?zyl|fired|firing", "[cz][yi]lind|chamber|цилиндр")
MOTORED = words("p?mot|comp|unfired", "motored|motoring|compression|schlepp|misfir")
FORCE = words("f|fg|kn|mn|lbf|kgf", r"force|kraft|fuerza|сила|[(\[ _]n[)\]]?$")
OTHER_QUANTITY = words(
    r"temp|t|vol|v|mv|volts?|hrr?|rohr|mfb|dp|dq|rho|mass|work|nm|j|kj|kg|mm|m3|cm3|k",
    r"temperat|volum|heat|lift|torque|moment|densit|(?<![a-z])rate(?!d)|current|veloc|accel|energ"
    r"|(°|deg) ?[cf](?![a-z])|/ ?(deg|°|ca|s\b)",
)
OTHER_PLACE = words(
    "p?int|p?exh?|p?in(?=$| ?[(\\[])|p?man|map|p?inj|oil|amb|baro|line|port|[ib]mep",
    "boost|intake|inlet|exhaust|manifold|plenum|scaveng|charge|crankcase|inject|rail|nozzle|fuel"
    "|ambient|baromet|atmospher|ladedruck|ladeluft|saug|abgas|einspritz",
)
CHIEF = Chief(re.compile(f"{ANGLE.pattern}|{DEGREES.pattern}"), PRESSURE)
