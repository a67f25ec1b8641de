namespace OrleansSched.Search.Solvers;

/// <summary>
/// Constraints that exclude no schedule. They give a solver the bounds that it cannot draw from conditional rows.
/// </summary>
internal sealed class ImpliedConstraints(IntegerModel model, ScaledShop shop, OperationVariables[] operations)
{
    /// <summary>A machine's blocks fit before the makespan.</summary>
    public void FitAllWork(Linear makespan)
    {
        foreach (var machine in operations.SelectMany(operation => operation.Placements).GroupBy(place => place.Machine))
        {
            model.Require(makespan >= Linear.Sum(machine.Select(place => place.Setup + place.Duration)));
        }
    }

    /// <summary>
    /// The blocks of the jobs that are due by some date and on time fit before that date: a knapsack for each date.
    /// </summary>
    public void FitOnTimeWork(IReadOnlyDictionary<int, Linear> isLate)
    {
        var work = operations.Where(operation => isLate.ContainsKey(operation.Job))
            .SelectMany(operation => OnTimeWork(operation, !isLate[operation.Job])).ToList();
        foreach (var machine in work.GroupBy(block => block.Machine))
        {
            foreach (var due in machine.Select(block => block.Due).Distinct())
            {
                model.Require(Linear.Sum(machine.Where(block => block.Due <= due).Select(block => block.Length)) <= due);
            }
        }
    }

    /// <summary>For each machine, no more than the block's length if it runs there and is on time, and otherwise 0.</summary>
    private List<(int Machine, long Due, Linear Length)> OnTimeWork(OperationVariables operation, Linear isOnTime)
    {
        var all = new List<Linear>();
        var work = new List<(int, long, Linear)>();
        foreach (var place in operation.Placements)
        {
            var machine = shop.Machines[place.Machine];
            Linear[] atLevel = [.. place.Levels.Select((_, level) => model.Flag($"timely_{place.Name}_{level + 1}"))];
            foreach (var (flag, isChosen) in atLevel.Zip(place.Levels))
            {
                model.Require(flag <= isChosen);
            }

            var setup = model.Number($"timelySetup_{place.Name}", machine.GreatestSetup(place.Candidate));
            model.Require(setup >= machine.LeastSetup(place.Candidate) * Linear.Sum(atLevel));
            model.Require(setup >= operation.Setup, place.IsHere, isOnTime);
            var duration = Linear.Sum(atLevel.Select((flag, level) => machine.Duration(place.Candidate, level) * flag));
            work.Add((place.Machine, Math.Max(0, shop.Due(operation.Job)!.Value), setup + duration));
            all.AddRange(atLevel);
        }

        model.Require(Linear.Sum(all).Is(isOnTime));
        return work;
    }
}
