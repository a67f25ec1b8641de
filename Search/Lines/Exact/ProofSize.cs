namespace OrleansSched.Search.Lines;

/// <summary>A guess, from a problem's structure alone, at the labels that its proof makes.</summary>
internal static class ProofSize
{
    /// <summary>The labels are a product with a factor for each job. The factors are rough, and on the hopeful side.</summary>
    public static double Estimate(Problem problem)
    {
        var shop = problem.LineShop;
        var hasSetups = shop.Machines.Any(machine => machine.HasSetups);
        var paces = Enumerable.Range(0, shop.LineCount).Max(line => ScheduleTree.PacesOf(shop, line));
        var comparesTimes = Dominance.CanCompareTimes(problem);

        // On a bare machine the placed jobs tell the time, and the classic rules bound counts and maxima exactly.
        var isBare = shop is { MachineCount: 1, HasReleases: false, IsUnhindered: true } && !hasSetups;
        var hasExactBounds = problem.Functions.All(each => each.IsMaximum || each is CompletionObjective { Deviation: Deviation.IsLate });
        var perJob = isBare ? (hasExactBounds ? 1.3 : 1.9)
            : shop.StageCount > 1 ? (comparesTimes ? 2.8 : 4)
            : !comparesTimes ? 2.8
            : shop.LineCount > 1 ? 2.3 : 2;
        perJob *= Math.Sqrt(shop.StageCount == 1 && comparesTimes ? Math.Sqrt(paces) : paces);
        return Enumerable.Repeat(perJob, shop.JobCount).Aggregate((double)shop.LineCount, (product, factor) => product * factor);
    }
}
