using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Lines;

/// <summary>
/// The lanes for every mix of features: breaks, energy, tariffs and the sum of setups. The walk resumes where the sequence
/// first differs from the one before.
/// </summary>
internal sealed class CalendarEnergyKernel<T, TLanes> : LaneKernel<T, TLanes>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    where TLanes : unmanaged, ILanes<TLanes, T>
{
    /// <summary>
    /// For each of the <see cref="OperationSums{TValue}"/>: the sum over all stages of the operations before each position.
    /// </summary>
    private readonly Rows<T> prefixSums;
    private readonly int[] sumOf;
    private readonly TLanes[] laneSums = new TLanes[OperationSums.Count];

    // What was last walked.
    private readonly int[] walkedJobs;
    private readonly int[] walkedLevels;
    private int walkedLine;
    private int walkedLength;

    public CalendarEnergyKernel(Criteria criteria)
        : base(criteria)
    {
        var jobs = Shop.Releases.Length;
        prefixSums = new(OperationSums.Count, jobs);
        sumOf = [.. criteria.All.Select(OperationSums.IndexOf)];
        walkedJobs = new int[jobs];
        walkedLevels = new int[criteria.Problem.Shop.HasSpeedChoice ? jobs * Stages : 0];
    }

    protected override long OperationSum(int criterion, int position) =>
        long.CreateTruncating(prefixSums[sumOf[criterion]][position]);

    protected override TLanes LaneSums(int criterion, int from) =>
        laneSums[sumOf[criterion]] + TLanes.Load(prefixSums[sumOf[criterion]][from..]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Walk(int line, ReadOnlySpan<int> jobs, int[] levels)
    {
        var from = Remember(line, jobs, levels);
        for (var sum = 0; sum < laneSums.Length; sum++)
        {
            prefixSums[sum][from..(jobs.Length + 1)].Fill(prefixSums[sum][from]);
        }

        for (var stage = 0; stage < Stages; stage++)
        {
            var machine = Shop.Machines[line + stage];
            WalkStage(machine, stage, GatherSetups(machine, stage, jobs, levels, from), from);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void RunStages(int line, ReadOnlySpan<int> jobs, ReadOnlySpan<int> segment, int[] levels, int from)
    {
        Array.Clear(laneSums);
        for (var stage = 0; stage < Stages; stage++)
        {
            RunStage(Shop.Machines[line + stage], stage, jobs[from..], segment, levels, from);
        }
    }

    /// <summary>
    /// Notes the sequence, and returns the first position at which it differs from the last in its job or a speed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Remember(int line, ReadOnlySpan<int> jobs, int[] levels)
    {
        var same = line == walkedLine ? jobs.CommonPrefixLength(walkedJobs.AsSpan(0, walkedLength)) : 0;
        for (int k = 0, stages = Stages; walkedLevels.Length > 0 && k < jobs.Length; k++)
        {
            for (var operation = jobs[k] * stages; operation < (jobs[k] + 1) * stages; operation++)
            {
                if (walkedLevels[operation] != levels[operation])
                {
                    walkedLevels[operation] = levels[operation];
                    same = Math.Min(same, k);
                }
            }
        }

        jobs.CopyTo(walkedJobs);
        walkedLine = line;
        walkedLength = jobs.Length;
        return same;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WalkStage(MachineTables<T> machine, int stage, ReadOnlySpan<int> operations, int from)
    {
        ref var jobReady = ref Clocks.At(stage, 1);
        ref var clocks = ref Clocks.At(stage + 1, 0);
        ref var setups = ref Setups.At(stage, 0);
        var machineFree = Unsafe.Add(ref clocks, from);
        var always = new OneLane<T>(T.AllBitsSet);
        var runner = new OperationRunner<T, OneLane<T>>(Shop, machine, new(machineFree), machineFree);
        var follows = from == 0 ? default : always;
        for (var k = from; k < operations.Length; k++, follows = always)
        {
            var setup = new OneLane<T>(Unsafe.Add(ref setups, k));
            var end = runner.Run(new(Unsafe.Add(ref jobReady, k)), setup, operations[k], follows, always);
            Unsafe.Add(ref clocks, k + 1) = end.Value;
            prefixSums.At(OperationSums.Setups, k + 1) += runner.Sums.Setups.Value;
            prefixSums.At(OperationSums.Energy, k + 1) += runner.Sums.Energy.Value;
            prefixSums.At(OperationSums.Cost, k + 1) += runner.Sums.Cost.Value;
            prefixSums.At(OperationSums.Broken, k + 1) += runner.Sums.Broken.Value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunStage(
        MachineTables<T> machine, int stage, ReadOnlySpan<int> jobs, ReadOnlySpan<int> segment, int[] levels, int from)
    {
        ref var setups = ref Setups.At(stage, from);
        ref var clocks = ref Clocks.At(stage + 1, from);
        var runner = new OperationRunner<T, TLanes>(Shop, machine, TLanes.Load(ref clocks, 0), clocks);
        var always = TLanes.All(T.AllBitsSet);
        var setupOut = TLanes.Load(ref SetupsOut.At(stage, from), 0);
        var turn = TLanes.Indices;
        var follows = TLanes.Greater(TLanes.Indices + TLanes.All(T.CreateTruncating(from)), default);

        // One loop for the segment (k < 0) and the suffix, so that the runner is inlined once and stays in registers.
        for (var k = -segment.Length; k < jobs.Length; k++, follows = always)
        {
            ref var time = ref k < 0 ? ref SegmentTimes.Span[k + segment.Length] : ref SuffixTimes.Span[k];
            var active = always;
            TLanes setup;
            if (k < 0)
            {
                setup = SegmentSetup(machine, stage, segment, k + segment.Length, from);
            }
            else if (k < TLanes.Count)
            {
                setup = TLanes.Select(TLanes.Equal(turn, default), setupOut, TLanes.All(Unsafe.Add(ref setups, k)));
                turn -= TLanes.All(T.One);
                active = TLanes.Greater(default, turn);
            }
            else
            {
                setup = TLanes.All(Unsafe.Add(ref setups, k));
            }

            var job = k < 0 ? segment[k + segment.Length] : jobs[k];
            time = runner.Run(time, setup, Operation(machine, stage, job, levels), follows, active) & active;
        }

        laneSums[OperationSums.Setups] += runner.Sums.Setups;
        laneSums[OperationSums.Energy] += runner.Sums.Energy;
        laneSums[OperationSums.Cost] += runner.Sums.Cost;
        laneSums[OperationSums.Broken] += runner.Sums.Broken;
    }
}
