"""What a reader might type, for the checker in Python and its twin in JavaScript."""

RIGHT, WRONG, SIGN, UNREAD = "Right", "Check your working", "check the sign", "Type one number"
NEAR, TENS, TAIL = "Close, but", "power of ten", "other tail"

# The arguments of `answer`, and the verdict on each text.
BOXES = [
    (
        {"name": "Pf", "value": 1.2e-3, "mistakes": {"Take the <root>.": 0.04}},
        {
            RIGHT: [
                *("0.0012", ".0012", "0,0012", " 0.001 2 ", "+0.0012", "0.12 %", "0.001212"),
                *("1.2e-3", "1,2E-03", "1.2e−3", "1.2×10^-3", "1.2 x 10^(-3)", "1.2*10**-3"),
                *("1,2·10^{−3}", "1.2 × 10⁻³", "12e-4", "Pf = 0.0012", "Pf≈1.2e-3"),
            ],
            WRONG: ["0", "0.0013", "10^-3", "1e999", "0.041"],
            NEAR: ["0.001213", "0.001187"],
            TENS: ["1.2", "1.2e3", "0.0012 %", "0.012"],
            TAIL: ["0.9988"],
            "Take the": ["0.04", "0.0403"],
            "as a plain number, not in kN": ["0.0012 kN"],
            SIGN: ["-0.0012", "−1.2e-3"],
            UNREAD: ["", "abc", "NaN", "Infinity", "1.2e", "0.0.012", "1.2-3", "<b>", "0x10"],
        },
    ),
    (
        {"name": "S", "value": -1250.0, "unit": "kN·m", "tolerance": 5},
        {
            RIGHT: ["-1250", "−1250", "–1 255", "-1,250", "-1,250.0", "-1250,5", "-1245 kN·m"],
            WRONG: ["-1300"],
            NEAR: ["-1256"],
            TENS: ["-1.250", "-1,25"],
            "in kN·m, not in": ["-1250 MN", "-1.25e6 N·m", "S = -1250 kN/m2"],
            SIGN: ["1250"],
            UNREAD: ["--1250"],
        },
    ),
    (
        {"name": "V", "value": 1.25, "unit": "%"},
        {RIGHT: ["1.25", "1,250", "1.25 %"], TENS: ["0.0125", "125 %"]},
    ),
]
