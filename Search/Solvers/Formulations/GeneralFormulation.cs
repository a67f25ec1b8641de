namespace OrleansSched.Search.Solvers;

/// <summary>
/// Every shop, objective and feature but pauses: a block for each operation, on a machine and with its resources.
/// </summary>
internal sealed class GeneralFormulation : Formulation
{
    public const ShopFeatures Supported = (LineShop.Supported & ~ShopFeatures.Pauses) | ShopFeatures.Routes
        | ShopFeatures.Precedence | ShopFeatures.Deadlines | ShopFeatures.OwnSetups | ShopFeatures.ForbiddenChangeovers
        | ShopFeatures.Resources | ShopFeatures.ResourceCalendars;

    private readonly MachineOrders orders;

    /// <summary>Numbered as in the <see cref="OperationTable"/>.</summary>
    private readonly OperationVariables[] operations;

    public GeneralFormulation(Problem problem, IntegerModel model)
        : base(problem, model)
    {
        orders = new MachineOrders(model, Shop, NeedsCircuit);
        operations = [.. Enumerable.Range(0, Shop.Operations.Count).Select(Declare)];
        orders.Sequence(operations);
        var resources = new ResourceConstraints(model, Shop, operations, Horizon);
        var timing = new TimingConstraints(model, Shop, operations, resources, Horizon, ForcesEarliestStarts);
        for (var operation = 0; operation < operations.Length; operation++)
        {
            timing.Place(operation);
        }

        Linear[] completions = [.. Jobs.Select(job => operations[Shop.Operations.Last(job)].End)];
        foreach (var job in Jobs.Where(job => Shop.Deadline(job) < Horizon))
        {
            model.Require(completions[job] <= Shop.Deadline(job)!.Value);
        }

        var jobs = SetObjectives(completions, new OperationObjectives(model, Shop, operations).Of);
        var makespan = problem.Instance.Objectives.ToList().IndexOf(Objective.Makespan);
        var implied = new ImpliedConstraints(model, Shop, operations);
        implied.FitOnTimeWork(jobs.IsLate);
        if (makespan >= 0)
        {
            implied.FitAllWork(ValueOf(makespan));
        }
    }

    public override string Title => "the general model";

    private bool PricesGaps => Problem.Functions.Any(function => function is OperationObjective { IsRegular: false });

    public override Schedule Read(long[] values)
    {
        List<ScheduledOperation>[] sequences = [.. Shop.Machines.Select((_, m) =>
            orders.Read(m, operations, values).Select(candidate => Read(new(m, candidate), values)).ToList())];
        if (Shop.Has(ShopFeatures.Resources) && !Problem.WaitingCanHelp && !ForcesEarliestStarts)
        {
            LeftShift.Apply(Shop, sequences);
        }

        return SerialScheduler.ToSchedule(Shop, sequences, Problem.WaitingCanHelp);
    }

    public override IEnumerable<(Linear Variable, long Value)> Hint(Schedule schedule)
    {
        List<(Linear, long)> hint = [.. orders.Hint(ScheduleRules.Check(Shop, schedule))];
        foreach (var scheduled in Timeline.Of(Shop, schedule).Operations.ToArray())
        {
            var operation = operations[Shop.OperationOf(scheduled)];
            hint.AddRange([(operation.Begin, scheduled.Begin), (operation.End, scheduled.End)]);
            hint.AddRange(operation.Placements.SelectMany(place => place.Levels.Select((flag, level) =>
                (flag, place.Machine == scheduled.Machine && level == scheduled.Level ? 1L : 0))));
        }

        return hint;
    }

    private ScheduledOperation Read(MachineOption option, long[] values)
    {
        var operation = operations[Shop.Machines[option.Machine].OperationOf(option.Candidate)];
        var level = Array.FindIndex(operation.On(option.Machine).Levels, flag => flag.ValueIn(values) == 1);
        var slot = new Slot(operation.Begin.ValueIn(values), operation.Start.ValueIn(values), operation.End.ValueIn(values));
        return slot.ToOperation(option.Candidate, option.Machine, level) with { Job = operation.Job };
    }

    /// <summary>A linear model has no other way to keep blocks apart.</summary>
    private bool NeedsCircuit(int machine) =>
        Model.IsLinear || ForcesEarliestStarts || (PricesGaps && Shop.Energy.Machines[machine].Idle > 0);

    private OperationVariables Declare(int operation)
    {
        var name = orders.NameOf(operation);
        var options = Shop.Operations.Options(operation);
        Placement[] placements = [.. options.Select(option => Declare(name, option))];
        var setup = Between(
            $"setup_{name}",
            Linear.Sum(placements.Select(place => place.Setup)),
            options.Min(option => Shop.Machines[option.Machine].LeastSetup(option.Candidate)),
            options.Max(option => Shop.Machines[option.Machine].GreatestSetup(option.Candidate)));
        var length = Between(
            $"block_{name}",
            setup + Linear.Sum(placements.Select(place => place.Duration)),
            options.Min(option => Shop.Machines[option.Machine].ShortestBlock(option.Candidate)),
            options.Max(option => Shop.Machines[option.Machine].LongestBlock(option.Candidate)));
        foreach (var place in placements)
        {
            Model.Require(length >= Shop.Machines[place.Machine].ShortestBlock(place.Candidate), place.IsHere);
        }

        // Where a schedule takes its starts from the solution, they must be whole.
        var begin = Model.Number($"begin_{name}", Horizon, isWhole: Problem.WaitingCanHelp || Shop.Has(ShopFeatures.Resources));
        var end = Model.Define($"done_{name}", begin + length, Horizon);
        var machineFree = ForcesEarliestStarts || PricesGaps ? Model.Number($"ready_{name}", Horizon) : null;
        return new(name, Shop.Operations.JobOf(operation), placements, begin, setup, length, end, machineFree);
    }

    private Placement Declare(string operation, MachineOption option)
    {
        var (m, candidate) = option;
        var machine = Shop.Machines[m];
        var name = $"{operation}_{m + 1}";
        var isHere = orders.IsHere(option);
        var levels = Model.Choice($"speed_{name}", machine.LevelCount, isHere);
        var setup = orders.Setup(option);
        var duration = Linear.Sum(levels.Select((flag, level) => machine.Duration(candidate, level) * flag));
        var place = new Placement(name, m, candidate, isHere, levels, setup, duration) { IsFirst = orders.IsFirst(option) };
        return machine.Demands(candidate).Length == 0 ? place : place with
        {
            HasSetup = machine.LeastSetup(candidate) > 0 ? isHere : Model.IsPositive($"hasSetup_{name}", setup),
            HasLength = machine.ShortestBlock(candidate) > 0 ? isHere : Model.IsPositive($"hasLength_{name}", setup + duration),
        };
    }

    /// <summary>An expression as one variable, or as a constant if its range leaves no choice.</summary>
    private Linear Between(string name, Linear value, long least, long most)
    {
        if (least == most)
        {
            return least;
        }

        var variable = Model.Define(name, value, most);
        Model.Require(variable >= least);
        return variable;
    }
}
