# The synthetic town, with money in hand. The least-cost design has small pipes,
# which break more often. A junction is cut off when all its pipes break, so
# dead ends fare worst. Where does 60,000 more do most against that?
#
# The sized network stays the least-cost one. The workbook lists the upgrades,
# best first, and the design complies after each, so the client may stop at any.
extends: town.yaml
name: Synthetic town, with a budget for reliability
units: si

budget: 60000

# To make a figure a condition of the design itself, set a cap instead:
# reliability: {max_isolation: 0.1}
