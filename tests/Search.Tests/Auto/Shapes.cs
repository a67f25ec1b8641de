using OrleansSched.Search.Lines;

namespace OrleansSched.Tests;

/// <summary>Random instances, stripped of the features that would keep them from one of the portfolio's specialists.</summary>
internal static class Shapes
{
    public static Problem FlowMakespan(int seed, int jobs, long magnify = 1) => Matching(
        TaillardKernel.Supports, seed, jobs, 4, magnify, instance =>
        Stripped(instance, Objective.Makespan) with { SetupTiming = SetupTiming.Anticipatory });

    public static Problem Tardiness(int seed, int jobs, long magnify = 1) => Matching(
        BlockMoveSearch.Supports, seed, jobs, 1, magnify, instance =>
        Stripped(instance, new[] { Objective.WeightedTardiness, Objective.TotalTardiness, Objective.TotalFlowTime }[seed % 3]));

    public static Problem ParallelMakespan(int seed, int jobs, int machines = 3) => Matching(
        ParallelAnnealing.Supports, seed, jobs, machines, 1, instance =>
        Stripped(instance, Objective.Makespan) with { Machines = instance.Machines });

    public static Problem PlainFlow(int seed, int jobs, int machines)
    {
        var line = Stripped(Generators.Flow(jobs, machines, seed), Objective.Makespan);
        return new(line with { Machines = [.. line.Machines.Select(machine => new Machine { Id = machine.Id })] });
    }

    public static List<int> With(this List<int> jobs, int position, int job)
    {
        jobs.Insert(position, job);
        return jobs;
    }

    private static Problem Matching(
        Func<Problem, bool> suits, int seed, int jobs, int machines, long magnify, Func<Instance, Instance> adjust) =>
        Enumerable.Range(seed * 100, 100).Select(draw => RandomInstances.Problem(draw, jobs, machines, magnify, adjust))
            .First(suits);

    private static Instance Stripped(Instance instance, Objective objective) => instance with
    {
        Objectives = [objective],
        Weights = null,
        Machines = [.. instance.Machines.Select(machine => machine with { Breaks = null, Unavailable = [] })],
        Jobs = [.. instance.Jobs.Select(job => job with { Release = 0 })],
    };
}
