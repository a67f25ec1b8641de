namespace OrleansSched.Search.Solvers;

/// <summary>Every shop, objective and feature but pauses: a tour for each line, and times that follow the tours.</summary>
internal sealed class GeneralFormulation : Formulation
{
    public const ShopFeatures Supported = LineShop.Supported & ~ShopFeatures.Pauses;

    private readonly MachineCircuit[] lines;

    /// <summary>By stage, then job.</summary>
    private readonly OperationVariables[][] operations;

    public GeneralFormulation(Problem problem, IntegerModel model)
        : base(problem, model)
    {
        var assignments = Jobs.Select(Assignment).ToList();
        lines =
        [
            .. Enumerable.Range(0, Shop.LineCount).Select(line => new MachineCircuit(
                model, line, Jobs.Where(Shop.Machines[line].CanRun).ToDictionary(job => job, job => assignments[job][line]))),
        ];
        operations = new OperationVariables[Shop.StageCount][];
        for (var stage = 0; stage < operations.Length; stage++)
        {
            operations[stage] = [.. Jobs.Select(job => Declare(job, stage))];
            foreach (var operation in operations[stage])
            {
                FollowPredecessor(operation, stage);
                Place(operation, stage == 0 ? Shop.Release(operation.Job) : operations[stage - 1][operation.Job].End);
            }
        }

        var blocks = new OperationObjectives(model, Shop, [.. operations.SelectMany(stage => stage)]);
        var jobs = SetObjectives([.. operations[^1].Select(operation => operation.End)], blocks.Of);
        var makespan = problem.Instance.Objectives.ToList().IndexOf(Objective.Makespan);
        var implied = new ImpliedConstraints(model, Shop, [.. operations.SelectMany(stage => stage)]);
        implied.KeepBlocksApart();
        implied.FitOnTimeWork(jobs.IsLate);
        if (makespan >= 0)
        {
            implied.FitAllWork(ValueOf(makespan));
        }
    }

    public override string Title => "the general model";

    public override Schedule Read(long[] values)
    {
        int[][] sequences = [.. lines.Select(line => line.Read(values))];
        T[][] ByMachine<T>(Func<OperationVariables, int, T> read) =>
        [
            .. Enumerable.Range(0, Shop.MachineCount)
                .Select(m => sequences[Shop.IsFlow ? 0 : m].Select(job => read(On(m, job), m)).ToArray()),
        ];

        int Level(OperationVariables operation, int m) =>
            Array.FindIndex(operation.Placements.Single(place => place.Machine == m).Levels, flag => flag.ValueIn(values) == 1);

        return new Schedule(
            sequences,
            Shop.HasSpeedChoice ? ByMachine(Level) : null,
            Problem.WaitingCanHelp ? ByMachine((operation, _) => operation.Start.ValueIn(values)) : null);
    }

    public override IEnumerable<(Linear Variable, long Value)> Hint(Schedule schedule)
    {
        List<(Linear, long)> hint = [.. lines.SelectMany((line, l) => line.Hint(schedule.Sequences[l]))];
        foreach (var block in Timeline.Of(Shop, schedule).Operations.ToArray())
        {
            var operation = On(block.Machine, block.Job);
            hint.AddRange([(operation.Begin, block.Begin), (operation.End, block.End)]);
            hint.AddRange(operation.Placements.SelectMany(place => place.Levels.Select((flag, level) =>
                (flag, place.Machine == block.Machine && level == block.Level ? 1L : 0))));
        }

        return hint;
    }

    private OperationVariables On(int machine, int job) => operations[Shop.IsFlow ? machine : 0][job];

    /// <summary>For each line that may run the job, whether it does.</summary>
    private Dictionary<int, Linear> Assignment(int job)
    {
        int[] eligible = [.. Enumerable.Range(0, Shop.LineCount).Where(line => Shop.Machines[line].CanRun(job))];
        return eligible.Zip(Model.Choice($"on_{job + 1}", eligible.Length, 1)).ToDictionary();
    }

    private OperationVariables Declare(int job, int stage)
    {
        var name = $"{job + 1}_{stage + 1}";
        var placements = lines.Index().Where(line => line.Item.IsHere.ContainsKey(job)).Select(entry =>
        {
            var m = entry.Index + stage;
            var line = entry.Item;
            var machine = Shop.Machines[m];
            var levels = Model.Choice($"speed_{job + 1}_{m + 1}", machine.LevelCount, line.IsHere[job]);
            var duration = Linear.Sum(levels.Select((flag, level) => machine.Duration(job, level) * flag));
            return new Placement(m, line.IsHere[job], line.IsFirst(job), levels, line.Setup(machine, job), duration);
        }).ToArray();

        var machines = placements.Select(place => Shop.Machines[place.Machine]).ToList();
        var setup = Model.Define(
            $"setup_{name}", Linear.Sum(placements.Select(place => place.Setup)), machines.Max(m => m.GreatestSetup(job)));
        var length = Model.Define(
            $"block_{name}",
            setup + Linear.Sum(placements.Select(place => place.Duration)),
            machines.Max(machine => machine.LongestBlock(job)));
        Model.Require(setup >= machines.Min(machine => machine.LeastSetup(job)));
        foreach (var (place, machine) in placements.Zip(machines))
        {
            Model.Require(length >= machine.ShortestBlock(job), place.IsHere);
        }

        var begin = Model.Number($"begin_{name}", Horizon, isWhole: Problem.WaitingCanHelp);
        var end = Model.Define($"done_{name}", begin + length, Horizon);
        var needsFree = IsPinned || Problem.Functions.Any(function => function is OperationObjective { IsRegular: false });
        return new(name, job, placements, begin, setup, length, end, needsFree ? Model.Number($"ready_{name}", Horizon) : null);
    }

    private void FollowPredecessor(OperationVariables operation, int stage)
    {
        var steps = operation.Placements.SelectMany(place => lines[place.Machine - stage].Into(operation.Job));
        foreach (var (previous, isTaken) in steps)
        {
            var end = previous == ScaledMachine.NoJob ? 0 : operations[stage][previous].End;
            Model.Require(operation.Begin >= end, isTaken);
            if (operation.MachineFree is { } free)
            {
                Model.Require(free.Is(end), isTaken);
            }
        }
    }

    /// <summary>
    /// Holds an operation back until its job is there, its machine can work, and its pin or the frozen time allows.
    /// </summary>
    private void Place(OperationVariables operation, Linear jobReady)
    {
        var arrival = Shop.IsAnticipatory ? jobReady - operation.Setup : jobReady;
        Model.Require(operation.Begin >= arrival);
        if (operation.MachineFree is not null)
        {
            Model.Require(operation.Begin >= operation.MachineFree);
        }

        var machines = operation.Placements.Select(place => (Machine: Shop.Machines[place.Machine], place.IsHere)).ToList();
        if (machines.Any(each => each.Machine.NotBefore(operation.Job) > 0))
        {
            var frozenUntil = Linear.Sum(machines.Select(each => each.Machine.NotBefore(operation.Job) * each.IsHere));
            var held = Model.Number($"held_{operation.Name}", Horizon);
            Model.RequireMaximum(held, arrival, Model.Define($"thaw_{operation.Name}", frozenUntil, Horizon));
            Model.Require(operation.Begin >= (arrival = held));
        }

        Linear? ready = null;
        if (machines[0].Machine.PinnedStart(operation.Job) is >= 0 and var start)
        {
            Model.Require(operation.Start.Is(start));
        }
        else if (IsPinned)
        {
            ready = Shop.HasCalendars ? Model.Number($"soonest_{operation.Name}", Horizon) : operation.Begin;
            Model.RequireMaximum(ready, operation.MachineFree!, arrival);
        }

        if (Shop.HasCalendars)
        {
            var opening = Linear.Sum(operation.Placements.Select(place => ChooseWindow(operation, place, ready)));
            if (ready is not null)
            {
                Model.RequireMaximum(operation.Begin, ready, Model.Define($"opens_{operation.Name}", opening, Horizon));
            }
        }
    }

    /// <summary>
    /// Puts a block into one window of its machine, and returns when that opens (0 on another machine). Given the time at
    /// which the block is <paramref name="ready"/>, it may pass a window only if it does not fit into the rest of it.
    /// </summary>
    private Linear ChooseWindow(OperationVariables operation, Placement place, Linear? ready)
    {
        var machine = Shop.Machines[place.Machine];
        if (machine.Calendar.IsAlwaysOpen)
        {
            return 0;
        }

        // A clock change can make one shift longer than any block may be.
        if (machine.IsOverlong(operation.Job, machine.LongestBlock(operation.Job)))
        {
            Model.Require(operation.Length <= machine.Calendar.Window, place.IsHere);
        }

        var steps = new List<Linear>();
        var reaches = place.IsHere;
        var opened = 0L;
        foreach (var (from, to) in OpenWindows.Of(machine.Calendar, Horizon))
        {
            var name = $"{operation.Job + 1}_{place.Machine + 1}_{steps.Count + 1}";
            var passes = Model.Flag($"past_{name}");
            Model.Require(passes <= reaches);
            Model.Require(operation.Begin >= from, reaches);
            Model.Require(operation.End <= to, place.IsHere, !passes);
            if (ready is not null)
            {
                var isTooLong = machine.LongestBlock(operation.Job) > to - from ? Model.Flag($"long_{name}") : 0;
                Model.Require(operation.Length >= to - from + 1, isTooLong);
                Model.Require(ready + operation.Length >= to + 1, passes, !isTooLong);
            }

            steps.Add((from - opened) * reaches);
            reaches = passes;
            opened = from;
        }

        Model.Require(reaches <= 0);
        return Linear.Sum(steps);
    }
}
