using static OrleansSched.Model.ValueRules;

namespace OrleansSched.Model;

/// <summary>What makes a machine well formed.</summary>
internal static class MachineRules
{
    public static void Check(Instance instance, Machine machine, string place)
    {
        var (rows, unit) = instance.Families is { } families ? (families.Count, "family") : (instance.Jobs.Count, "job");
        if (instance is { Shop: ShopKind.Job, Families: null } && (machine.Setup is not null || machine.InitialSetup is not null))
        {
            throw InputException.At(
                $"{place}.{(machine.Setup is null ? "initialSetup" : "setup")}",
                $"in the shop \"job\", setup tables are between families. Add \"families\", and give each job one.");
        }

        if (machine.Setup is { } setup)
        {
            if (setup.Size != rows)
            {
                throw InputException.At(
                    $"{place}.setup",
                    $"the table is {setup.Size} by {setup.Size}. Make it {rows} by {rows}: a row and a column for each {unit}.");
            }

            var cell = setup.Units.IndexOfAnyInRange(long.MinValue, -1);
            if (cell >= 0)
            {
                NotNegative($"{place}.setup[{cell / rows}][{cell % rows}]", setup[cell / rows, cell % rows]);
            }
        }

        if (machine.InitialSetup is { } initial)
        {
            CheckList($"{place}.initialSetup", initial, rows, unit);
        }

        if (machine.Speeds is { } speeds && (speeds.Count == 0 || speeds.Min() <= 0 || speeds.Distinct().Count() < speeds.Count))
        {
            throw InputException.At($"{place}.speeds", $"give one or more different speeds, each above 0.");
        }

        if (machine.Power is { } power)
        {
            CheckPower($"{place}.power.processing", power.Processing, machine);
            NotNegative($"{place}.power.setup", power.Setup);
            NotNegative($"{place}.power.idle", power.Idle);
        }

        NotNegative($"{place}.shutdown.time", machine.Shutdown?.Time);
        NotNegative($"{place}.shutdown.energy", machine.Shutdown?.Energy);
        CheckCalendar(instance, machine, place);
    }

    /// <summary>Also for a resource, which has a machine's calendar.</summary>
    public static void CheckCalendar(Instance instance, Machine machine, string place)
    {
        NotBeforeThePlan(instance, $"{place}.frozenUntil", machine.FrozenUntil);
        NotNegative($"{place}.breaks.length", machine.Breaks?.Length);
        if (machine.Breaks?.After <= 0)
        {
            throw InputException.At(
                $"{place}.breaks.after", $"{machine.Breaks.After} leaves no time to work. Use a time above 0.");
        }

        foreach (var (i, (from, to)) in machine.Unavailable.Index())
        {
            NotBeforeThePlan(instance, $"{place}.unavailable[{i}]", from);
            if (to < from)
            {
                throw InputException.At(
                    $"{place}.unavailable[{i}]", $"it ends at {to}, before it begins at {from}. Write [from, to].");
            }
        }
    }

    public static void CheckPower(string place, OneOrEach<decimal> power, Machine machine)
    {
        CheckCount(place, power, machine.Speeds?.Count ?? 1, $"speed of \"{machine.Id}\"");
        NotNegative(place, power.Values.Min());
    }
}
