namespace OrleansSched.Model;

/// <summary>Translates between indices and ticks on one side, and the user's ids and units on the other.</summary>
/// <param name="problem">The problem that the schedules belong to.</param>
public sealed class ResultTranslation(Problem problem)
{
    /// <summary>A start in a file is rounded, so it may miss its tick by this much.</summary>
    private const decimal Rounding = 0.00001m;

    private readonly Instance instance = problem.Instance;
    private readonly ScaledShop shop = problem.Shop;
    private readonly Dictionary<string, int> jobs =
        problem.Instance.Jobs.Index().ToDictionary(job => job.Item.Id, job => job.Index);

    /// <summary>The result that holds a front, which must not be empty. The caller adds the facts of the run.</summary>
    public Result ToResult(string algorithm, IReadOnlyList<Solution> front)
    {
        var recommended = problem.Goal.Recommend(front);
        return new Result
        {
            Instance = instance.Name,
            Algorithm = algorithm,
            Objectives = instance.Objectives,
            Mode = instance.Mode,
            Weights = instance.Weights,
            Clock = instance.Clock,
            Pins = instance.Jobs.Where(job => job.Pin is not null).ToDictionary(job => job.Id, job => job.Pin!),
            StepPins = OperationSpec.All(instance).Where(operation => operation.Step?.Pin is not null)
                .GroupBy(operation => operation.Job.Id)
                .ToDictionary(job => job.Key, PinsByStep),
            FrozenUntil = instance.Machines.Where(machine => machine.FrozenUntil > 0)
                .ToDictionary(machine => machine.Id, machine => machine.FrozenUntil),
            Front = [.. front.Select(ToEntry)],
            Recommended = recommended,
            Schedule = ToOperations(front[recommended].Schedule),
        };
    }

    /// <summary>The timing of a schedule, machine by machine.</summary>
    public IReadOnlyList<Operation> ToOperations(Schedule schedule) =>
        [.. Timeline.Of(shop, schedule).Operations.ToArray().Select(ToOperation)];

    /// <summary>The decisions of a front entry.</summary>
    /// <exception cref="ScheduleException">It names a job, speed or time that the instance does not have.</exception>
    public Schedule ToSchedule(FrontEntry entry)
    {
        int[][] sequences = [.. entry.Sequences.Select(ids => ids.Select(JobIndex).ToArray())];
        var steps = shop.Has(ShopFeatures.Routes) ? entry.Steps?.Select(row => row.ToArray()).ToArray() : null;
        var candidates = ScheduleRules.Candidates(shop, sequences, steps);
        ScheduleRules.CheckRows(candidates, entry.Speeds, "speeds");
        return new Schedule(
            sequences,
            entry.Speeds?.Select((row, m) => row.Select((speed, k) => Level(m, candidates[m][k], speed)).ToArray()).ToArray(),
            entry.Starts?.Select(row => row.Select(Tick).ToArray()).ToArray())
        {
            Steps = steps,
        };
    }

    /// <summary>Files carry six decimals or more, and may come from a program that works in floating point.</summary>
    internal static bool Close(decimal a, decimal b) =>
        Math.Abs((double)a - (double)b) <= 1e-6 + (1e-12 * Math.Abs((double)a));

    /// <summary>Where an entry claims other values than its schedule has.</summary>
    internal IEnumerable<string> WrongValues(FrontEntry entry, Solution solution)
    {
        foreach (var (k, objective) in instance.Objectives.Index())
        {
            var actual = problem.ToValue(k, solution.Values[k]);
            if (!entry.Objectives.TryGetValue(objective, out var claimed))
            {
                yield return $"{Names.Of(objective)} is missing";
            }
            else if (!Close(actual, claimed))
            {
                yield return FormattableString.Invariant($"{Names.Of(objective)} is {actual:0.######}, not {claimed}");
            }
        }
    }

    private static IReadOnlyDictionary<string, Pin> PinsByStep(IEnumerable<OperationSpec> pinned) =>
        pinned.ToDictionary(operation => operation.StepId!, operation => operation.Pin!);

    private Operation ToOperation(ScheduledOperation operation)
    {
        var begin = shop.ToTime(operation.Begin);
        var start = shop.ToTime(operation.Start);
        var end = shop.ToTime(operation.End);
        var machine = shop.Machines[operation.Machine];
        var pauses = new List<Period>();
        var time = operation.Begin;
        while (operation.IsPaused && machine.NextPause(operation, time) is var (from, to) && from < operation.End)
        {
            pauses.Add(new(shop.ToTime(from), shop.ToTime(to)));
            time = to;
        }

        return new(instance.Jobs[operation.Job].Id, instance.Machines[operation.Machine].Id, begin, start, end)
        {
            Step = shop.Operations.Spec(shop.OperationOf(operation)).StepId,
            SetupStartDate = instance.Clock?.DateOf(begin),
            StartDate = instance.Clock?.DateOf(start),
            EndDate = instance.Clock?.DateOf(end),
            Pauses = operation.IsPaused ? pauses : Array.Empty<Period>(),
        };
    }

    private FrontEntry ToEntry(Solution solution)
    {
        var schedule = solution.Schedule;
        var hasStarts = instance.Waiting || shop.Has(ShopFeatures.Resources);
        var blocks = hasStarts ? Timeline.Of(shop, schedule).Operations.ToArray().ToLookup(operation => operation.Machine) : null;
        var candidates = instance.Machines.All(machine => machine.Speeds is null)
            ? null
            : ScheduleRules.Candidates(shop, schedule.Sequences, schedule.Steps);
        return new FrontEntry
        {
            Objectives = instance.Objectives.Index()
                .ToDictionary(o => o.Item, o => problem.ToValue(o.Index, solution.Values[o.Index])),
            Sequences = [.. schedule.Sequences.Select(line => line.Select(job => instance.Jobs[job].Id).ToArray())],
            Steps = schedule.Steps,
            Speeds = candidates is null ? null : [.. shop.Machines.Select(Speeds)],
            Starts = blocks is null
                ? null
                : [.. shop.Machines.Select((_, m) => blocks[m].Select(operation => shop.ToTime(operation.Start)).ToArray())],
        };

        decimal[] Speeds(ScaledMachine machine, int m) =>
        [
            .. candidates[m].Select((candidate, k) => machine.Speeds[machine.LevelOf(candidate, schedule.Levels?[m][k] ?? 0)]),
        ];
    }

    private int JobIndex(string id) =>
        jobs.TryGetValue(id, out var job) ? job : throw new ScheduleException($"the instance has no job \"{id}\"");

    private int Level(int m, int candidate, decimal speed)
    {
        var machine = shop.Machines[m];
        var level = machine.Speeds.ToList().IndexOf(speed);
        if (level < 0)
        {
            throw new ScheduleException(FormattableString.Invariant($"\"{instance.Machines[m].Id}\" has no speed {speed}"));
        }

        return machine.LevelOf(candidate, level) == level
            ? level
            : throw ScheduleRules.Fault(shop, machine.OperationOf(candidate), m, $"is pinned to another speed than {speed}");
    }

    private long Tick(decimal start)
    {
        var tick = Math.Abs(start) <= ScaledShop.Limit / (decimal)shop.TimeScale ? (long)Math.Round(start * shop.TimeScale) : 0;
        return Math.Abs(shop.ToTime(tick) - start) <= Rounding
            ? tick
            : throw new ScheduleException(
                FormattableString.Invariant(
                    $"the start {start} is not on the instance's time grid, whose step is {shop.ToTime(1):0.######}"));
    }
}
