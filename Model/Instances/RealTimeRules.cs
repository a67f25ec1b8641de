namespace OrleansSched.Model;

/// <summary>What makes a clock, shifts, prices by the clock and pins well formed.</summary>
internal static class RealTimeRules
{
    public static void Check(Instance instance)
    {
        if (instance.Clock is { } clock)
        {
            CheckSecond("clock.start", TimeOnly.FromDateTime(clock.Start));
            _ = clock.Origin;
        }

        if (instance.Tariff is { ClockPrices.Count: > 0 } tariff)
        {
            CheckPrices(instance, tariff);
        }

        foreach (var (m, machine) in instance.Machines.Index())
        {
            CheckMachine(instance, machine, $"machines[{m}]");
        }

        foreach (var (r, resource) in instance.Resources.Index())
        {
            CheckMachine(instance, resource.AsMachine(), $"resources[{r}]");
        }

        foreach (var (j, job) in instance.Jobs.Index())
        {
            if (job is { Pin: not null, Steps: [{ Pin: not null }, ..] })
            {
                throw InputException.At(
                    $"jobs[{j}].pin", $"a job's pin is that of its first step, which has one too. Keep one of them.");
            }

            for (var step = 0; step < (job.Steps?.Count ?? 1); step++)
            {
                var operation = new OperationSpec(instance, j, step);
                if (operation.Pin is { } pin)
                {
                    CheckPin(operation, pin, operation.PinPlace);
                }
            }
        }
    }

    public static InputException NoClock(string place, string what) => InputException.At(
        place, $"{what} needs a clock. Add one, like \"clock\": {{\"start\": \"2027-03-01T06:00\", \"unit\": \"minutes\"}}.");

    private static void CheckPrices(Instance instance, Tariff tariff)
    {
        if (instance.Clock is null)
        {
            throw NoClock("tariff.prices", "a price from a time of day");
        }

        if (tariff.Prices.Count > 0 || tariff.Period is not null)
        {
            throw InputException.At(
                "tariff", $"prices from a time of day repeat by themselves. Give every step a time of day, and no period.");
        }

        var seen = new HashSet<(DayOfWeek, TimeOnly)>();
        foreach (var step in tariff.ClockPrices)
        {
            CheckSecond("tariff.prices", step.From);
            ValueRules.NotNegative("tariff.prices", step.Price);
            foreach (var day in step.Days.Where(day => !seen.Add((day, step.From))))
            {
                throw InputException.At("tariff.prices", $"two prices begin on {day} at {step.From:HH:mm}. Remove one.");
            }
        }
    }

    private static void CheckMachine(Instance instance, Machine machine, string place)
    {
        if (instance.Clock is null && (machine.Shifts is not null || machine.Holidays.Count > 0))
        {
            throw machine.Shifts is null ? NoClock($"{place}.holidays", "a holiday") : NoClock($"{place}.shifts", "a shift");
        }

        if (machine.Shifts is { Count: 0 })
        {
            throw InputException.At(
                $"{place}.shifts", $"\"{machine.Id}\" would never work. Give it a shift, or leave the list out for all hours.");
        }

        if (machine is { Shifts: not null, Breaks: not null })
        {
            throw InputException.At(
                $"{place}.breaks", $"\"{machine.Id}\" has both breaks and shifts. Write the breaks as gaps between shifts.");
        }

        foreach (var shift in machine.Shifts ?? [])
        {
            CheckSecond($"{place}.shifts", shift.From);
            CheckSecond($"{place}.shifts", shift.To);
        }

        foreach (var day in machine.Holidays.Where(day => day.Year is < 1900 or > 9998))
        {
            throw InputException.At($"{place}.holidays", $"the year {day.Year} is not between 1900 and 9998. Mend the date.");
        }
    }

    private static void CheckPin(OperationSpec operation, Pin pin, string place)
    {
        var instance = operation.Instance;
        var job = operation.Job;
        var machines = instance.Machines;
        var isFlow = instance.Shop == ShopKind.Flow;
        foreach (var (name, each, one) in
            new[] { ("start", pin.Starts, pin.Start), ("speed", pin.Speeds, pin.Speed), ("setup", pin.Setups, pin.Setup) })
        {
            if (each is not null && (!isFlow || one is not null || each.Count != machines.Count))
            {
                throw InputException.At(
                    $"{place}.{name}s", $"this is for a flow shop, instead of \"{name}\", with an entry for each machine.");
            }
        }

        var line = pin.Machine is null ? 0 : PinnedMachine(operation, pin.Machine, $"{place}.machine");
        if (pin.Machine is null && (pin.Speed ?? pin.Setup) is not null && !isFlow && machines.Count > 1)
        {
            var name = pin.Speed is null ? "setup" : "speed";
            throw InputException.At($"{place}.{name}", $"a {name} belongs to a machine. Pin {operation.Name} to one as well.");
        }

        for (var stage = 0; stage < (isFlow ? machines.Count : 1); stage++)
        {
            var machine = machines[line + stage];
            if (pin.SpeedAt(stage) is { } speed && !(machine.Speeds ?? [1]).Contains(speed))
            {
                throw InputException.At($"{place}.speed", $"\"{machine.Id}\" has no speed {speed}. Use one of its speeds.");
            }

            if (pin.SetupAt(stage) is { } setup)
            {
                ValueRules.NotNegative($"{place}.setup", setup);
                if (!(pin.StartAt(stage) <= machine.FrozenUntil))
                {
                    throw InputException.At(
                        $"{place}.setup", $"this is for frozen work, and {operation.Name} is not frozen. Leave it out.");
                }
            }

            if (pin.StartAt(stage) < Math.Max(0, job.Release))
            {
                throw InputException.At(
                    $"{place}.start",
                    $"{operation.Name} is pinned to start before {(job.Release > 0 ? "its release" : "the plan")}. Move it.");
            }
        }
    }

    private static int PinnedMachine(OperationSpec operation, string id, string place)
    {
        var instance = operation.Instance;
        var ids = instance.Machines.Select(machine => machine.Id).ToList();
        var m = ids.IndexOf(id);
        return instance.Shop == ShopKind.Flow
            ? throw InputException.At(place, $"in a flow shop {operation.Name} visits every machine. Pin only its start.")
            : m < 0 ? throw InputException.At(place, $"there is no machine \"{id}\". {Names.Suggest(id, ids)}")
            : operation.Processing(m) is null
            ? throw InputException.At(place, $"{operation.Name} may not run on \"{id}\". Give it a time there, or move the pin.")
            : m;
    }

    private static void CheckSecond(string place, TimeOnly time)
    {
        if (time.Ticks % TimeSpan.TicksPerSecond != 0)
        {
            throw InputException.At(place, $"{time:HH:mm:ss.FFFFFFF} has a fraction of a second. Round it.");
        }
    }
}
