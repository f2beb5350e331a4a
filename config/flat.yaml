# The paper's driver, as flat as we can make it. The search chooses where the slit starts and how
# its width varies, at the same compression ratio. See docs/studies.md.
study: flat
entrance: {search: true}
# Level alone can be met at 35 frequencies with a narrow resonance between two of them.
objective: {tracking: level, worst_weight: 1}
optimizer: {max_evaluations: 40}
designs: [tracking]
