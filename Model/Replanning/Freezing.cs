namespace OrleansSched.Model;

/// <summary>Pins the part of a plan that has begun.</summary>
internal sealed class Freezing
{
    /// <summary>The decimals to trust in a time that is written in full, and in one that is rounded.</summary>
    private const int FullDecimals = 18, RoundedDecimals = 9;

    /// <summary>How far such times may lie from their tick, and two spellings of one fraction from each other.</summary>
    private const decimal FullError = 1e-12m, RoundedError = 1e-9m, SpellingError = 1e-15m;

    private const int Gone = -1;

    private readonly ScaledShop shop;
    private readonly Instance instance;
    private readonly Result result;
    private readonly Func<decimal, decimal> today;
    private readonly Dictionary<(string Job, string? Step, string? Machine), decimal> speeds;

    /// <summary>Today's operation for each job, and each step of a route. In a flow shop it is the job's first.</summary>
    private readonly Dictionary<(string Job, string? Step), int> operations;

    /// <summary>By machine: the plan's operations in time order, and the time before which one has begun.</summary>
    private readonly Operation[][] rows;
    private readonly decimal[] before;

    /// <summary>The frozen instance, which is built in its arrays.</summary>
    private readonly Instance frozen;
    private readonly Job[] jobs;
    private readonly Machine[] machines;
    private readonly Dictionary<int, (int Machine, Operation Planned)> held = [];

    private Freezing(ScaledShop shop, Result result, decimal time)
    {
        this.shop = shop;
        instance = shop.Instance;
        this.result = result;
        today = Replanning.Today(instance, result);
        speeds = new ResultRows(result).Speeds();
        operations = Pinning.Holders(instance)
            .ToDictionary(each => (each.Job.Id, each.StepId), each => shop.Operations.First(each.JobIndex) + each.StepIndex);
        jobs = [.. instance.Jobs];
        machines = [.. instance.Machines];
        frozen = instance with { Jobs = jobs, Machines = machines };
        var planned = result.Schedule.ToLookup(operation => operation.Machine);
        rows = [.. machines.Select(machine => planned[machine.Id].OrderBy(each => (each.Start, each.End)).ToArray())];
        before = [.. machines.Select(machine => FrozenTime(machine.Id, time))];
    }

    public static Instance Apply(ScaledShop shop, Result result, decimal before) =>
        new Freezing(shop, result, before).Freeze(before);

    private Instance Freeze(decimal time)
    {
        if (result.Schedule.Any(operation => operation.Step is null == shop.Has(ShopFeatures.Routes)))
        {
            throw Replanning.OtherInstance("only one of them has routes");
        }

        var ids = machines.Select(machine => machine.Id).ToHashSet();
        foreach (var lost in result.Schedule.Where(each => !ids.Contains(each.Machine)))
        {
            if (operations.ContainsKey((lost.Job, lost.Step)) && Exact(lost.SetupStart) < FrozenTime(lost.Machine, time))
            {
                throw new InputException(
                    $"{Name(lost)} has begun on \"{lost.Machine}\", which the instance no longer has. Put the machine back.");
            }
        }

        int[] counts = [.. rows.Select((row, m) => row.Count(operation => HasBegun(operation, m)))];
        if (shop is not LineShop)
        {
            AddPredecessors(counts);
        }

        for (var m = 0; m < rows.Length; m++)
        {
            FreezeMachine(m, rows[m][..counts[m]], time);
        }

        var planned = result.Schedule.ToLookup(operation => (operation.Job, operation.Step), operation => operation.Machine);
        foreach (var operation in Enumerable.Range(0, shop.Operations.Count).Where(each => !held.ContainsKey(each)))
        {
            var spec = shop.Operations.Spec(operation);
            ClearOfFrozenTime(spec, planned[(spec.Job.Id, spec.StepId)].FirstOrDefault());
        }

        return Checked();
    }

    private static string Name(Operation operation) => OperationSpec.NameOf(operation.Job, operation.Step);

    /// <summary>What the earlier plan had frozen stays so: it may hold the time of a job that was removed before it.</summary>
    private decimal FrozenTime(string machine, decimal time) =>
        result.FrozenUntil.TryGetValue(machine, out var then) ? Math.Max(time, Exact(then)) : time;

    private bool HasBegun(Operation planned, int m) => Exact(planned.SetupStart) < before[m];

    private int OperationOf(Operation planned, int m) =>
        operations.TryGetValue((planned.Job, planned.Step), out var operation) ? operation + (shop.IsPermutation ? m : 0) : Gone;

    /// <summary>
    /// An anticipatory setup may have begun before the operation that it waits for has. That one is then frozen too, with all
    /// before it on its machine. So no free operation has to end in time for a frozen one, and the rest may take any order.
    /// </summary>
    /// <param name="counts">By machine, how many of its operations are frozen.</param>
    private void AddPredecessors(int[] counts)
    {
        var places = new Dictionary<int, (int Machine, int Position)>();
        foreach (var (m, row) in rows.Index())
        {
            foreach (var (k, planned) in row.Index())
            {
                places[OperationOf(planned, m)] = (m, k);
            }
        }

        var open = new Stack<(int Machine, int Position)>(
            counts.SelectMany((count, m) => Enumerable.Range(0, count).Select(k => (m, k))));
        while (open.TryPop(out var place))
        {
            var planned = rows[place.Machine][place.Position];
            var operation = OperationOf(planned, place.Machine);
            foreach (var predecessor in operation == Gone ? [] : shop.Operations.Predecessors(operation))
            {
                if (!places.TryGetValue(predecessor, out var other) || rows[other.Machine][other.Position].End > planned.Start)
                {
                    throw new InputException(
                        $"{Name(planned)} is frozen, and now follows {shop.Operations.Spec(predecessor).Name}, which the plan "
                        + "does not complete before it. Take that change back, or freeze less.");
                }

                for (; counts[other.Machine] <= other.Position; counts[other.Machine]++)
                {
                    open.Push((other.Machine, counts[other.Machine]));
                }
            }
        }
    }

    private void FreezeMachine(int m, Operation[] row, decimal time)
    {
        var machine = shop.Machines[m];
        var until = Math.Max(machines[m].FrozenUntil, before[m]);
        var previous = ScaledMachine.NoJob;
        var removed = (Operation?)null;
        foreach (var planned in row)
        {
            var operation = OperationOf(planned, m);
            if (operation == Gone && HasBegun(planned, m))
            {
                CheckMayGo(planned, m, time);
                until = Math.Max(until, Exact(planned.End));
                removed = planned;
                continue;
            }

            if (operation == Gone)
            {
                CheckNextSetupIsKnown(m, previous, removed);
                removed = null;
                continue;
            }

            if (Exact(planned.SetupStart) < 0)
            {
                throw new InputException($"{Name(planned)} began before the plan's start. Keep the earlier clock.start.");
            }

            // Without the job before it, the tables may give another setup than the one that was done, or forbid it.
            var spec = shop.Operations.Spec(operation);
            var candidate = shop.Has(ShopFeatures.Routes) ? shop.Operations.CandidateOn(operation, m) : spec.JobIndex;
            var isOrphan = removed is not null || Pinning.PinIn(result, spec)?.SetupAt(shop.IsPermutation ? m : 0) is not null;
            var needsSetup = isOrphan && candidate >= 0 && (machine.IsForbidden(previous, candidate)
                || SetupOf(planned) != shop.ToTime(machine.Setup(previous, candidate)));
            var start = Exact(planned.Start);
            Hold(spec with { Instance = frozen }, m, start, needsSetup ? SetupOf(planned) : null);
            held[operation] = (m, planned);

            // A start whose setup has begun lies within the frozen time too, so that nothing slips in before it.
            until = Math.Max(until, start < before[m] || spec.Processing(m) is not > 0 ? start : start + shop.ToTime(1));
            previous = candidate;
            removed = null;
        }

        CheckNextSetupIsKnown(m, previous, removed);
        machines[m] = machines[m] with { FrozenUntil = until };
    }

    /// <summary>An operation that is gone can still hold its machine, but neither a resource nor the rest of its route.</summary>
    private void CheckMayGo(Operation planned, int m, decimal time)
    {
        if (Exact(planned.End) <= time)
        {
            return;
        }

        var isSettingUp = Exact(planned.Start) > time;
        var holds = machines[m].Needs.FirstOrDefault(need => need.During == HeldDuring.Block || isSettingUp) is { } held
            ? $"\"{held.Resource}\""
            : planned.Step is not null && instance.Jobs.Any(job => job.Id == planned.Job) ? "up its job" : null;
        if (holds is not null)
        {
            throw new InputException(
                $"{Name(planned)} is still running on \"{planned.Machine}\", and holds {holds}. Put it back until it has ended.");
        }
    }

    private void CheckNextSetupIsKnown(int m, int previous, Operation? removed)
    {
        // A job's own setup does not depend on what came before.
        var machine = instance.Machines[m];
        var dependsOnIt = machine.Setup is not null || (previous == ScaledMachine.NoJob && machine.InitialSetup?.Max() > 0);
        if (removed is not null && dependsOnIt)
        {
            throw new InputException(
                $"{Name(removed)} is the last that has begun on \"{machine.Id}\", and the next setup there depends on it. "
                + "Put it back; the jobs before it may go.");
        }
    }

    private void Hold(OperationSpec operation, int m, decimal start, decimal? setup)
    {
        var own = operation.Pin ?? new();
        var machine = instance.Machines[m];
        var ran = speeds.GetValueOrDefault((operation.Job.Id, operation.StepId, machine.Id), 1);
        if (!shop.Machines[m].Speeds.Contains(ran))
        {
            throw InputException.At(
                $"machines[{m}].speeds",
                $"{operation.Name} has begun on \"{machine.Id}\" with speed {ran}. Put that speed back.");
        }

        var speed = machine.Speeds is null ? operation.PinnedSpeed : ran;
        setup = operation.PinnedSetup ?? setup;

        // The file may write the same fraction with other last digits.
        start = operation.PinnedStart is { } written && Math.Abs(written - start) < SpellingError ? written : start;
        var pin = shop.IsPermutation
            ? new Pin { Starts = With(own.StartAt, start), Speeds = With(own.SpeedAt, speed), Setups = With(own.SetupAt, setup) }
            : new Pin(machine.Id, start) { Speed = speed, Setup = setup };
        if (!pin.Includes(own))
        {
            var how = Pinning.Words(instance, machine.Id, start)
                + (speed is null ? "" : FormattableString.Invariant($" with speed {speed}"));
            throw InputException.At(
                operation.PinPlace, $"{operation.Name} has begun {how}, which this pin contradicts. Remove it, or freeze less.");
        }

        jobs[operation.JobIndex] = Pinning.WithPin(operation.Job, operation.StepIndex, pin);

        decimal?[]? With(Func<int, decimal?> others, decimal? value)
        {
            decimal?[] all = [.. machines.Select((_, stage) => stage == m ? value : others(stage))];
            return all.Any(each => each is not null) ? all : null;
        }
    }

    /// <summary>
    /// The pinned start of an operation that has not begun must be clear of the frozen time. One without a machine, which only
    /// some machines are clear of, is held to the one that it was planned on.
    /// </summary>
    private void ClearOfFrozenTime(OperationSpec given, string? plannedOn)
    {
        var operation = given with { Instance = frozen };
        if (Pinning.FrozenOver(given) is not null || Pinning.FrozenOver(operation) is not { } machine)
        {
            return;
        }

        var fault = Pinning.InThePast(operation, machine, operation.PinPlace);
        if (shop.IsPermutation)
        {
            throw fault;
        }

        var pin = operation.Pin!;
        jobs[operation.JobIndex] =
            Pinning.WithPin(operation.Job, operation.StepIndex, pin with { Machine = pin.Machine ?? plannedOn });
        if (!Pinning.MachinesOf(operation).Any() || Pinning.FrozenOver(operation) is not null)
        {
            throw fault;
        }
    }

    /// <summary>The working time between the beginning and the start.</summary>
    private decimal SetupOf(Operation operation)
    {
        var paused = operation.Pauses.Where(each => each.To <= operation.Start).Sum(each => Exact(each.To) - Exact(each.From));
        return Scaling.Unrounded(Exact(operation.Start) - Exact(operation.SetupStart) - paused, FullDecimals);
    }

    /// <summary>A file rounds a third. Pinned at the rounded time, a job would overlap its neighbour.</summary>
    private decimal Exact(decimal then)
    {
        var decimals = then.Scale == RoundedDecimals ? RoundedDecimals : FullDecimals;
        var time = today(Scaling.Unrounded(Replanning.Clamped(then), FullDecimals));
        var nearest = Math.Abs(time) < ScaledShop.Limit / (decimal)shop.TimeScale
            ? shop.ToTime((long)Math.Round(time * shop.TimeScale))
            : time;
        return Math.Abs(nearest - time) <= (then.Scale > RoundedDecimals ? FullError : RoundedError)
            ? nearest
            : Scaling.Unrounded(time, decimals);
    }

    /// <summary>A complaint about a pin that the user never wrote needs to say where it came from.</summary>
    private Instance Checked()
    {
        const string Origin = "Freezing pins all that has begun: keep those jobs as they were, or freeze less.";
        try
        {
            CheckResources(new Problem(frozen).Shop);
            return frozen;
        }
        catch (InputException fault)
        {
            throw new InputException($"{fault.Message} {Origin}", fault);
        }
        catch (ScheduleException fault)
        {
            throw new InputException($"{fault.Message}. {Origin}", fault);
        }
    }

    /// <summary>A resource may have fewer units today, or more who need it.</summary>
    private void CheckResources(ScaledShop compiled)
    {
        if (compiled.Has(ShopFeatures.Resources))
        {
            ScheduledOperation[] timed = [.. held.Select(each => Timed(each.Key, each.Value.Machine, each.Value.Planned))];
            new ResourceUse(compiled, timed).CheckCapacity();
        }

        ScheduledOperation Timed(int operation, int m, Operation planned)
        {
            var machine = compiled.Machines[m];
            var candidate = compiled.Operations.CandidateOn(operation, m);
            var setup = (long)Math.Round(SetupOf(planned) * compiled.TimeScale);
            return machine.StartingFrom(candidate, setup, machine.Duration(candidate, 0), machine.PinnedStart(candidate))
                .ToOperation(candidate, m, level: 0);
        }
    }
}
