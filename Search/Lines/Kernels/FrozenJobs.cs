using OrleansSched.Search.Core;

namespace OrleansSched.Search.Lines;

/// <summary>The jobs that are frozen in their place, on which no move need be spent.</summary>
internal sealed class FrozenJobs
{
    private FrozenJobs(Problem problem)
    {
        var choices = MachineChoices.Of(problem);
        All = [.. Enumerable.Range(0, problem.Shop.JobCount)];
        Others = [.. All.Where(job => choices.Of(job) is not [var line] || !IsPast(problem.Shop.Machines[line], job))];
    }

    /// <summary>Every job.</summary>
    public int[] All { get; }

    /// <summary>The jobs that are not frozen.</summary>
    public int[] Others { get; }

    public static FrozenJobs Of(Problem problem) => Shared<FrozenJobs>.Of(problem, key => new(key));

    /// <summary>An operation that takes no time can trade places with another that starts then.</summary>
    public static bool IsPast(ScaledMachine machine, int job) => machine.IsFrozen(job) && machine.Duration(job, 0) > 0;
}
