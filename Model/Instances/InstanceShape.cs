namespace OrleansSched.Model;

/// <summary>What only an instance built in code can get wrong: a null where none may be, or an unknown choice.</summary>
internal static class InstanceShape
{
    /// <exception cref="InputException">It names the place.</exception>
    public static void Check(Instance instance)
    {
        ArgumentNullException.ThrowIfNull(instance);
        Given(instance.Name, "name");
        Known(instance.Shop, "shop");
        Known(instance.Mode, "mode");
        Known(instance.SetupTiming, "setupTiming");
        Each(instance.Objectives, "objectives", Known);
        Each(instance.Families ?? [], "families");
        Each(instance.Machines, "machines", CheckMachine);
        Each(instance.Jobs, "jobs", CheckJob);
        Each(instance.Resources, "resources", (resource, place) => CheckMachine(resource.AsMachine(), place));
        if (instance.Clock is { } clock)
        {
            Known(clock.Unit, "clock.unit");
            Given(clock.TimeZone, "clock.timeZone");
        }

        if (instance.Tariff is { } tariff)
        {
            Each(tariff.Prices, "tariff.prices");
            Each(tariff.ClockPrices, "tariff.prices", (price, place) => Known(price.Day ?? default, $"{place}.days"));
        }
    }

    private static void CheckJob(Job job, string place)
    {
        Given(job.Id, $"{place}.id");
        Given(job.Processing, $"{place}.processing");
        Each(job.After, $"{place}.after");
        Each(job.Needs, $"{place}.needs", CheckNeed);
        Each(job.Steps ?? [], $"{place}.steps", (step, at) =>
        {
            Given(step.Processing, $"{at}.processing");
            Each(step.Needs, $"{at}.needs", CheckNeed);
        });
    }

    private static void CheckNeed(ResourceNeed need, string place)
    {
        Given(need.Resource, $"{place}.resource");
        Known(need.During, $"{place}.during");
    }

    private static void CheckMachine(Machine machine, string place)
    {
        Each(machine.Needs, $"{place}.needs", CheckNeed);
        Given(machine.Id, $"{place}.id");
        Each(machine.Unavailable, $"{place}.unavailable");
        Given(machine.Holidays, $"{place}.holidays");
        Each(machine.Shifts ?? [], $"{place}.shifts", (shift, at) => Known(shift.Day, $"{at}.days"));
        if (machine.Power is { } power)
        {
            Given(power.Processing, $"{place}.power.processing");
        }
    }

    private static void Each<T>(IReadOnlyList<T> items, string place, Action<T, string>? check = null)
    {
        Given(items, place);
        for (var i = 0; i < items.Count; i++)
        {
            var at = $"{place}[{i}]";
            Given(items[i], at);
            check?.Invoke(items[i], at);
        }
    }

    private static void Given<T>(T value, string place)
    {
        if (value is null)
        {
            throw InputException.At(place, $"it is null. Give a value, or an empty list for none.");
        }
    }

    private static void Known<T>(T choice, string place)
        where T : struct, Enum
    {
        if (!Enum.IsDefined(choice))
        {
            throw InputException.At(place, $"{choice} is no {typeof(T).Name}. Use one of its named values.");
        }
    }
}
