#!/bin/sh
# The batch script of cachenet: each task of the array makes one run. Paths come as
# arguments, so that neither the shell nor sbatch reads anything into them.
program=$1 folder=$2 ticket=$3 run=$(($4 + SLURM_ARRAY_TASK_ID))
shift 4

exec >>"$folder/slurm/${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID.log" 2>&1
echo "run $run on $SLURMD_NODENAME, attempt $((${SLURM_RESTART_COUNT:-0} + 1))"
if [ ! -x "$program" ]; then
	printf 'this node cannot run %s; install cachenet on a file system that the nodes share\n' "$program"
	exit 1
fi
exec "$program" run "$folder/experiment.yaml" --out "$folder" --task "$ticket/$run" "$@"
