namespace OrleansSched.Model;

/// <summary>Reads the JSON instance format. It checks the form; <see cref="Problem"/> checks the sense.</summary>
public static class InstanceJsonReader
{
    /// <summary>The version of the format.</summary>
    internal const int Version = 1;

    /// <summary>Reads an instance, which gets <paramref name="defaultName"/> if it has no name of its own.</summary>
    /// <exception cref="InputException">The text is not an instance.</exception>
    public static Instance Read(ReadOnlyMemory<byte> utf8, string defaultName = "instance") => JsonPlace.Read(utf8, root =>
    {
        root.CheckVersion(Version);
        root.Only(
            "$schema",
            "version",
            "name",
            "shop",
            "objectives",
            "mode",
            "weights",
            "setupTiming",
            "waiting",
            "families",
            "clock",
            "tariff",
            "resources",
            "machines",
            "jobs");
        var clock = root.Optional("clock") is { } place ? RealTimeJson.ReadClock(place) : null;
        var machines = root["machines"].List(machine => ReadMachine(machine, clock));
        var shop = root["shop"].Choice<ShopKind>();
        return new Instance
        {
            Name = root.Optional("name")?.Text() ?? defaultName,
            Shop = shop,
            Objectives = root["objectives"].List(name => name.Choice<Objective>()),
            Mode = root.Optional("mode")?.Choice<Mode>() ?? Mode.Pareto,
            Weights = root.Optional("weights")?.Numbers(),
            SetupTiming = root.Optional("setupTiming")?.Choice<SetupTiming>() ?? SetupTiming.Anticipatory,
            Waiting = root.Optional("waiting")?.Flag() ?? false,
            Families = root.Optional("families")?.List(name => name.Text()) is { Length: > 0 } families ? families : null,
            Clock = clock,
            Tariff = root.Optional("tariff") is { } tariff ? RealTimeJson.ReadTariff(tariff, clock) : null,
            Resources = root.Optional("resources")?.List(resource => ReadResource(resource, clock)) ?? [],
            Machines = machines,
            Jobs = root["jobs"].List(job => ReadJob(job, shop == ShopKind.Job, machines.Length, clock)),
        };
    });

    private static Machine ReadMachine(JsonPlace machine, PlanClock? clock)
    {
        machine.Only(
            "id", "setup", "initialSetup", "speeds", "power", "shutdown", "breaks", "unavailable", "shifts", "holidays",
            "frozenUntil", "needs");
        return ReadCalendar(machine, clock) with
        {
            Setup = machine.Optional("setup") is { } setup ? SetupTableJson.Read(setup) : null,
            InitialSetup = machine.Optional("initialSetup")?.Numbers(),
            Speeds = machine.Optional("speeds")?.Numbers(),
            Power = machine.Optional("power") is { } power ? ReadPower(power.Only("processing", "setup", "idle")) : null,
            Shutdown = machine.Optional("shutdown")?.Only("time", "energy") is { } off
                ? new(off["time"].Number(), off["energy"].Number())
                : null,
            Breaks = machine.Optional("breaks")?.Only("after", "length") is { } breaks
                ? new(breaks["after"].Number(), breaks["length"].Number())
                : null,
            FrozenUntil = machine.Optional("frozenUntil")?.Time(clock) ?? 0,
            Needs = ReadNeeds(machine),
        };
    }

    private static SharedResource ReadResource(JsonPlace resource, PlanClock? clock)
    {
        var calendar = ReadCalendar(resource.Only("id", "units", "unavailable", "shifts", "holidays"), clock);
        return new SharedResource
        {
            Id = calendar.Id,
            Units = ReadUnits(resource),
            Unavailable = calendar.Unavailable,
            Shifts = calendar.Shifts,
            Holidays = calendar.Holidays,
        };
    }

    /// <summary>The fields that a machine and a resource have in common.</summary>
    private static Machine ReadCalendar(JsonPlace owner, PlanClock? clock) => new()
    {
        Id = owner["id"].Text(),
        Unavailable = owner.Optional("unavailable")?.List(period => RealTimeJson.ReadPeriod(period, clock)) ?? [],
        Shifts = owner.Optional("shifts") is { } shifts ? RealTimeJson.ReadShifts(shifts) : null,
        Holidays = owner.Optional("holidays")?.List(RealTimeJson.ReadDay) ?? [],
    };

    private static ResourceNeed[] ReadNeeds(JsonPlace owner) => owner.Optional("needs")?.List(need => new ResourceNeed(
        need.Only("resource", "units", "during")["resource"].Text(),
        ReadUnits(need),
        need.Optional("during")?.Choice<HeldDuring>() ?? HeldDuring.Block)) ?? [];

    private static int ReadUnits(JsonPlace owner) => int.CreateSaturating(owner.Optional("units")?.Whole() ?? 1);

    private static MachinePower ReadPower(JsonPlace power) => new()
    {
        Processing = power.Optional("processing")?.OneOrEach(value => value.Number()) ?? 0m,
        Setup = power.Optional("setup")?.Number() ?? 0,
        Idle = power.Optional("idle")?.Number() ?? 0,
    };

    private static Job ReadJob(JsonPlace job, bool isRouted, int machines, PlanClock? clock)
    {
        job.Only(
            "id", "family", "processing", "steps", "setup", "release", "due", "deadline", "after", "weight", "power", "canPause",
            "needs", "pin");
        var steps = job.Optional("steps")?.List(step => ReadStep(step, machines, clock));
        var processing = steps is null && !isRouted ? job["processing"] : job.Optional("processing");
        return new Job
        {
            Id = job["id"].Text(),
            Family = job.Optional("family")?.Text(),
            Processing = processing?.OneOrEach(time => time.IsNull ? (decimal?)null : time.Number()) ?? new(value: null),
            Steps = steps,
            Setup = job.Optional("setup")?.Number() ?? 0,
            Deadline = job.Optional("deadline")?.Time(clock, isEnd: true),
            After = job.Optional("after")?.List(id => id.Text()) ?? [],
            Needs = ReadNeeds(job),
            Release = job.Optional("release")?.Time(clock) ?? 0,
            Due = job.Optional("due")?.Time(clock, isEnd: true),
            Weight = job.Optional("weight")?.Number() ?? 1,
            CanPause = job.Optional("canPause")?.Flag() ?? false,
            Pin = job.Optional("pin") is { } pin ? RealTimeJson.ReadPin(pin, clock) : null,
            Power = ReadOwnPower(job, machines),
        };
    }

    private static RouteStep ReadStep(JsonPlace step, int machines, PlanClock? clock)
    {
        step.Only("id", "processing", "lag", "family", "setup", "power", "canPause", "needs", "pin");
        var processing = new Dictionary<string, decimal>();
        foreach (var (machine, time) in step["processing"].Fields())
        {
            if (!processing.TryAdd(machine, time.Number()))
            {
                throw time.Fault($"the machine stands twice. Remove one.");
            }
        }

        return new RouteStep
        {
            Id = step.Optional("id")?.Text(),
            Processing = processing,
            Lag = step.Optional("lag")?.Number() ?? 0,
            Family = step.Optional("family")?.Text(),
            Setup = step.Optional("setup")?.Number(),
            Power = ReadOwnPower(step, machines),
            CanPause = step.Optional("canPause")?.Flag(),
            Needs = ReadNeeds(step),
            Pin = step.Optional("pin") is { } pin ? RealTimeJson.ReadPin(pin, clock) : null,
        };
    }

    /// <summary>With one machine the outer list is over its speeds; with several it is over the machines.</summary>
    private static OneOrEach<OneOrEach<decimal>?>? ReadOwnPower(JsonPlace owner, int machines)
    {
        return owner.Optional("power") is not { } power ? null
            : machines == 1 ? new(value: BySpeed(power))
            : power.OneOrEach(BySpeed);

        static OneOrEach<decimal>? BySpeed(JsonPlace entry) => entry.IsNull ? null : entry.OneOrEach(value => value.Number());
    }
}
