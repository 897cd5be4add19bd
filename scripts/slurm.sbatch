#!/bin/sh
# A night's run on one node. From the repository's root, after `scripts/run --version` has set up:
#
#     sbatch scripts/slurm.sbatch [sweep|prove|threshold OPTION...]
#
# Submit it again to go on where it stopped. See docs/overnight.md.
#
#SBATCH --job-name=explore
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=16
#SBATCH --mem-per-cpu=1G
#SBATCH --time=08:00:00
#SBATCH --signal=B:TERM@120
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --output=explore-%j.log
set -eu

[ $# -gt 0 ] || set -- sweep --h 3..6 --n 8..14

# SLURM runs a copy of this file, so $0 does not lead to the repository. With `exec`, the signal
# sent two minutes before the end reaches the run itself, which then writes its report.
cd "${SLURM_SUBMIT_DIR:-.}"
exec scripts/run "$@"
