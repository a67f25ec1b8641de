namespace OrleansSched.Search.Lines;

/// <summary>A guess, from a problem's structure alone, at the labels that its proof makes.</summary>
internal static class ProofSize
{
    // The factor by which each job multiplies the labels. A table over all sets of jobs has 2; strong bounds bring that down,
    // and each further thing that a label must remember raises it. These are rough and optimistic: too low a factor wastes one
    // island, and too high a factor forgoes a proof.
    private const double BareWithExactBounds = 1.3, Bare = 1.9, OneMachine = 2, Parallel = 2.3, Flow = 2.8;

    // The same where a label dominates only those that are free at the same times.
    private const double OneStageAtEqualTimes = 2.8, FlowAtEqualTimes = 4;

    /// <summary>lines · factor ^ jobs. Speeds raise the factor by a root of the modes, as most of those are dominated.</summary>
    public static double Estimate(Problem problem)
    {
        var shop = problem.LineShop;
        var hasSetups = shop.Machines.Any(machine => machine.HasSetups);
        var modes = Enumerable.Range(0, shop.LineCount).Max(line => ScheduleTree.ModesOf(shop, line));
        var comparesTimes = Dominance.CanCompareTimes(problem);

        // On a bare machine the placed jobs tell the time, and the classic rules bound counts and maxima exactly.
        var isBare = shop is { MachineCount: 1, HasReleases: false, IsUnhindered: true } && !hasSetups;
        var hasExactBounds = problem.Functions
            .All(each => each.IsMaximum || each is CompletionObjective { Deviation: Deviation.IsLate });
        var perJob = isBare ? (hasExactBounds ? BareWithExactBounds : Bare)
            : shop.StageCount > 1 ? (comparesTimes ? Flow : FlowAtEqualTimes)
            : !comparesTimes ? OneStageAtEqualTimes
            : shop.LineCount > 1 ? Parallel : OneMachine;
        perJob *= Math.Sqrt(shop.StageCount == 1 && comparesTimes ? Math.Sqrt(modes) : modes);
        return Enumerable.Repeat(perJob, shop.JobCount).Aggregate((double)shop.LineCount, (product, factor) => product * factor);
    }
}
