namespace OrleansSched.Search.Solvers;

/// <summary>
/// Constraints that exclude no schedule. They give a solver the bounds that it cannot draw from conditional rows.
/// </summary>
internal sealed class ImpliedConstraints(IntegerModel model, LineShop shop, OperationVariables[] operations)
{
    private readonly ILookup<int, (OperationVariables Operation, Placement Place)> byMachine =
        operations.SelectMany(operation => operation.Placements, (operation, place) => (operation, place))
            .ToLookup(op => op.place.Machine);

    public void KeepBlocksApart()
    {
        foreach (var machine in byMachine)
        {
            model.NoteDisjoint([.. machine.Select(op =>
                new Interval(op.Operation.Begin, op.Operation.Length, op.Operation.End, op.Place.IsHere))]);
        }
    }

    /// <summary>A machine's blocks fit before the makespan.</summary>
    public void FitAllWork(Linear makespan)
    {
        foreach (var machine in byMachine)
        {
            model.Require(makespan >= Linear.Sum(machine.Select(op => op.Place.Setup + op.Place.Duration)));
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
        var job = operation.Job;
        var all = new List<Linear>();
        var work = new List<(int, long, Linear)>();
        foreach (var place in operation.Placements)
        {
            var machine = shop.Machines[place.Machine];
            var name = $"{job + 1}_{place.Machine + 1}";
            Linear[] atLevel = [.. place.Levels.Select((_, level) => model.Flag($"timely_{name}_{level + 1}"))];
            foreach (var (flag, isChosen) in atLevel.Zip(place.Levels))
            {
                model.Require(flag <= isChosen);
            }

            var setup = model.Number($"timelySetup_{name}", machine.GreatestSetup(job));
            model.Require(setup >= machine.LeastSetup(job) * Linear.Sum(atLevel));
            model.Require(setup >= operation.Setup, place.IsHere, isOnTime);
            var duration = Linear.Sum(atLevel.Select((flag, level) => machine.Duration(job, level) * flag));
            work.Add((place.Machine, Math.Max(0, shop.Due(job)!.Value), setup + duration));
            all.AddRange(atLevel);
        }

        model.Require(Linear.Sum(all).Is(isOnTime));
        return work;
    }
}
