# Only the bytes of the saved state must stay compatible, and not its names. To renew the baseline, in this folder:
#   npx buf build --exclude-source-info -o baseline.binpb
version: v2
breaking:
  use: [WIRE]
