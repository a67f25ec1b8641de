namespace OrleansSched.Model.Sheets;

/// <summary>The sheets that hold an instance, so that <see cref="InstanceSheetReader"/> reads the same instance back.</summary>
/// <param name="instance">A checked instance.</param>
internal sealed class InstancePages(Instance instance)
{
    private const string Dash = "–";

    private readonly IReadOnlyList<Machine> machines = instance.Machines;
    private readonly PlanClock? clock = instance.Clock;
    private readonly Labels resources = new(instance.Resources.Select(resource => resource.Id));

    /// <summary>By sheet: the columns that stay even if they are empty. Steps and resources then stay too.</summary>
    public Dictionary<ColumnAliases, ColumnAliases[]> Kept { get; init; } = [];

    /// <summary>A point in time as a date, if one stands for exactly that time.</summary>
    public static object? Time(PlanClock? clock, decimal? time, bool isEnd = false)
    {
        if (clock is null || time is not { } value)
        {
            return time;
        }

        if (clock.ExactText(value) is not { } text || clock.ToDate(value) is not { Year: > 1901 and < 9000 } date)
        {
            return WithUnit(clock, value);
        }

        var dayBefore = DateOnly.FromDateTime(date.DateTime).AddDays(-1);
        return isEnd && clock.EndOf(dayBefore) == value ? dayBefore
            : text == PlanClock.LocalText(date.DateTime) ? date.DateTime
            : text;
    }

    public List<Page> All()
    {
        var (tables, sheetOf) = Tables();
        Page?[] pages =
        [
            Jobs(),
            instance.Shop == ShopKind.Job ? Steps() : null,
            Machines(sheetOf),
            instance.Resources.Count > 0 ? Resources() : null,
            .. tables,
            instance.Families is { } families && tables.Count == 0
                ? Page.Of(SheetNames.Families.Title, families, [(Columns.Family.Title, name => name)])
                : null,
            Calendar(
                SheetNames.Shifts,
                machine => machine.Shifts?.GroupBy(shift => (shift.From, shift.To))
                    .Select(same => (Days: Weekdays.Text([.. same.Select(shift => shift.Day)]), same.Key.From, same.Key.To))
                    ?? [],
                [(Columns.Days, shift => shift.Days), (Columns.From, shift => shift.From), (Columns.To, shift => shift.To)]),
            Calendar(SheetNames.Holidays, machine => machine.Holidays, [(Columns.Date, day => day), (Columns.To, _ => null)]),
            Calendar(
                SheetNames.Downtime,
                machine => machine.Unavailable,
                [(Columns.From, span => Time(clock, span.From)), (Columns.To, span => Time(clock, span.To, isEnd: true))]),
            instance.Tariff is { } tariff ? Prices(tariff) : null,
            Settings(),
            instance.Shop != ShopKind.Job && Kept.ContainsKey(SheetNames.Steps) ? Steps() : null,
            instance.Resources.Count == 0 && Kept.ContainsKey(SheetNames.Resources) ? Resources() : null,
        ];
        return [.. pages.OfType<Page>()];
    }

    private static string List(IEnumerable<decimal> values)
    {
        var texts = values.Select(value => CsvPages.Text(value)).ToList();
        return texts.Count == 1 ? $"{texts[0]};" : string.Join("; ", texts);
    }

    private static object? OneOrList(OneOrEach<decimal>? values) => values is { IsList: true } ? List(values.Values) : values?[0];

    private static bool HaveSameSetups(Machine a, Machine b) =>
        (a.InitialSetup ?? []).SequenceEqual(b.InitialSetup ?? []) && a.Setup?.Denominator == b.Setup?.Denominator
        && (a.Setup is null || a.Setup.Units.SequenceEqual(b.Setup!.Units))
        && a.Setup?.Forbidden.AsSpan().SequenceEqual(b.Setup!.Forbidden) != false;

    private Page Table<T>(
        ColumnAliases name, IReadOnlyList<T> items, IEnumerable<(ColumnAliases Column, Func<T, object?> Value)> columns)
    {
        string[] kept = [.. Kept.GetValueOrDefault(name, []).Select(column => column.Title)];
        return Page.Of(name.Title, items, columns.Select(one => (one.Column.Title, one.Value)), kept);
    }

    /// <summary>A column for each machine, if any of the items has such a list.</summary>
    private IEnumerable<(ColumnAliases, Func<T, object?>)> ByMachine<T, TValue>(
        ColumnAliases column, IEnumerable<T> items, Func<T, IReadOnlyList<TValue>?> list, Func<TValue, object?> show) =>
        machines.Take(items.Any(item => list(item) is not null) ? machines.Count : 0).Select((machine, m) => (
            new ColumnAliases(MachineColumns.Heading(column, machine.Id)),
            (Func<T, object?>)(item => list(item) is { } values ? show(values[m]) : null)));

    private (ColumnAliases, Func<T, object?>)[] Needs<T>(Func<T, IReadOnlyList<ResourceNeed>> needs) =>
    [
        (Columns.Needs, item => NeedLists.Text(needs(item), resources, ofSetup: false)),
        (Columns.SetupNeeds, item => NeedLists.Text(needs(item), resources, ofSetup: true)),
    ];

    /// <summary>The columns of power. <paramref name="unset"/> is written where a machine keeps its own.</summary>
    private (ColumnAliases, Func<T, object?>)[] Power<T>(
        IEnumerable<T> items, Func<T, OneOrEach<OneOrEach<decimal>?>?> power, string? unset) =>
    [
        (Columns.Power, item => power(item) is { IsList: false } one ? OneOrList(one[0]) ?? unset : null),
        .. ByMachine(
            Columns.Power,
            items,
            item => power(item) is { IsList: true } each ? each.Values : null,
            one => OneOrList(one) ?? unset),
    ];

    private (ColumnAliases, Func<T, object?>)[] Pins<T>(IReadOnlyList<T> items, Func<T, Pin?> pin) =>
    [
        (Columns.PinnedMachine, item => pin(item)?.Machine),
        (Columns.PinnedStart, item => Time(clock, pin(item)?.Start)),
        .. ByMachine(Columns.PinnedStart, items, item => pin(item)?.Starts, start => Time(clock, start)),
        (Columns.PinnedSpeed, item => pin(item)?.Speed),
        .. ByMachine(Columns.PinnedSpeed, items, item => pin(item)?.Speeds, speed => speed),
        (Columns.PinnedSetup, item => pin(item)?.Setup),
        .. ByMachine(Columns.PinnedSetup, items, item => pin(item)?.Setups, setup => setup),
    ];

    private Page Jobs()
    {
        var jobs = instance.Jobs;
        var ids = new Labels(jobs.Select(job => job.Id));
        return Table(
            SheetNames.Jobs,
            jobs,
            [
                (Columns.Job, job => job.Id),
                (Columns.Family, job => job.Family),
                (Columns.Processing, job => job.Processing.IsList ? null : job.Processing[0]),
                .. ByMachine(
                    Columns.Processing,
                    jobs,
                    job => job is { Steps: null, Processing.IsList: true } ? job.Processing.Values : null,
                    time => time ?? (object)Dash),
                (Columns.Release, job => job.Release == 0 ? null : Time(clock, job.Release)),
                (Columns.Due, job => Time(clock, job.Due, isEnd: true)),
                (Columns.Weight, job => job.Weight == 1 ? null : job.Weight),
                (Columns.CanPause, job => job.CanPause ? "yes" : null),
                .. Power(jobs, job => job.Power, unset: null),
                .. Pins(jobs, job => job.Pin),
                (Columns.IsJob, job => TotalRows.Mentions(job.Id) ? "yes" : null),
                (Columns.Deadline, job => Time(clock, job.Deadline, isEnd: true)),
                (Columns.After, job => NameLists.Text(job.After, ids)),
                (Columns.Setup, job => job.Setup == 0 ? null : job.Setup),
                .. Needs<Job>(job => job.Needs),
            ]);
    }

    private Page Steps()
    {
        var rows = new StepRows(instance).All;
        return Table(
            SheetNames.Steps,
            rows,
            [
                (Columns.Job, row => row.Job),
                (Columns.Sequence, row => row.Sequence),
                (Columns.Step, row => row.Id),
                (Columns.Machine, row => row.Machines),
                (Columns.Processing, row => row.Time),
                (Columns.Alternative, row => row.Step is null ? "yes" : null),
                (Columns.Setup, row => row.Step?.Setup),
                (Columns.Lag, row => row.Step?.Lag is null or 0 ? null : row.Step.Lag),
                (Columns.Family, row => row.Step?.Family),
                (Columns.CanPause, row => row.Step?.CanPause is not { } canPause ? null : canPause ? "yes" : "no"),
                .. Needs<StepRows.Row>(row => row.Step?.Needs ?? []),

                // An empty cell would leave the step the job's power.
                .. Power(rows, row => row.Step?.Power, unset: Dash),
                .. Pins(rows, row => row.Step?.Pin),
            ]);
    }

    private Page Resources() => Table(
        SheetNames.Resources,
        instance.Resources,
        [(Columns.Resource, resource => resource.Id), (Columns.Units, resource => (decimal)resource.Units)]);

    private Page Machines(Func<Machine, string?> sheetOf) => Table(
        SheetNames.Machines,
        machines,
        [
            (Columns.Machine, machine => machine.Id),
            (Columns.Speeds, machine => machine.Speeds is { } speeds ? List(speeds) : null),
            (Columns.Power, machine => OneOrList(machine.Power?.Processing)),
            (Columns.SetupPower, machine => machine.Power?.Setup),
            (Columns.IdlePower, machine => machine.Power?.Idle),
            (Columns.ShutdownTime, machine => machine.Shutdown?.Time),
            (Columns.ShutdownEnergy, machine => machine.Shutdown?.Energy),
            (Columns.BreakAfter, machine => machine.Breaks?.After),
            (Columns.BreakLength, machine => machine.Breaks?.Length),
            (Columns.FrozenUntil, machine => machine.FrozenUntil == 0 ? null : Time(clock, machine.FrozenUntil)),
            (Columns.Changeovers, machine => sheetOf(machine)),
            (Columns.WorkCentre, machine => NameLists.Text(machine.WorkCentres, new([]))),
            .. Needs<Machine>(machine => machine.Needs),
        ]);

    /// <summary>Machines with equal tables share a sheet. If all do, their rows need not name it.</summary>
    private (List<Page> Pages, Func<Machine, string?> SheetOf) Tables()
    {
        var owners = new List<Machine>();
        foreach (var machine in machines.Where(machine => machine is not { Setup: null, InitialSetup: null }))
        {
            if (!owners.Exists(owner => HaveSameSetups(owner, machine)))
            {
                owners.Add(machine);
            }
        }

        var isCommon = machines.All(machine => HaveSameSetups(machine, machines[0]));
        string Name(int i) => isCommon ? SheetNames.Changeovers.Title : $"{SheetNames.Changeovers.Title} {i + 1}";
        return (
            [.. owners.Select((owner, i) => Setups(Name(i), owner))],
            machine => isCommon ? null
                : owners.FindIndex(owner => HaveSameSetups(owner, machine)) is >= 0 and var i ? Name(i)
                : Changeovers.None);
    }

    private Page Setups(string name, Machine machine)
    {
        var keys = new Labels(instance.Families ?? instance.Jobs.Select(job => job.Id));
        var start = ChangeoverSheet.Start;
        while (keys.Find(start) is not null)
        {
            start = $"({start})";
        }

        var indices = Enumerable.Range(0, keys.All.Count);
        var rows = indices.Where(_ => machine.Setup is not null)
            .Select(from => (object?[])[keys.All[from], .. indices.Select(to => Entry(machine.Setup!, from, to))]);
        return new Page(
            name,
            [instance.Families is null ? "from job \\ to job" : "from \\ to", .. keys.All],
            machine.InitialSetup is { } initial ? rows.Prepend([start, .. initial.Cast<object>()]) : rows);

        static object Entry(SetupTable table, int from, int to) =>
            table.IsForbidden(from, to) ? ChangeoverSheet.Forbidden : table[from, to];
    }

    /// <summary>What all machines share is written once, without a machine.</summary>
    private Page? Calendar<T>(
        ColumnAliases name, Func<Machine, IEnumerable<T>> of, (ColumnAliases Column, Func<T, object?> Value)[] columns)
    {
        var isCommon = machines.All(machine => of(machine).SequenceEqual(of(machines[0])));
        var listed = machines.Take(isCommon ? 1 : machines.Count);
        List<CalendarRow<T>> rows =
        [
            .. listed.SelectMany(of, (owner, item) => new CalendarRow<T>(item, isCommon ? null : owner.Id, null)),
            .. instance.Resources.SelectMany(
                resource => of(resource.AsMachine()), (owner, item) => new CalendarRow<T>(item, null, owner.Id)),
        ];
        return rows.Count == 0 ? null : Table(
            name,
            rows,
            [
                .. columns.Select(one => (one.Column, (Func<CalendarRow<T>, object?>)(row => one.Value(row.Item)))),
                (Columns.Machine, row => row.Machine),
                (Columns.Resource, row => row.Resource),
            ]);
    }

    private Page Prices(Tariff tariff)
    {
        List<(object? From, decimal Price, string? Days)> rows =
        [
            .. tariff.Prices.Select(step => (From(step), step.Price, (string?)null)),
            .. tariff.ClockPrices.GroupBy(step => (step.From, step.Price, IsDaily: step.Day is null)).Select(same => (
                (object?)same.Key.From,
                same.Key.Price,
                same.Key.IsDaily ? null : Weekdays.Text([.. same.Select(step => step.Day!.Value)]))),
        ];
        return Table(
            SheetNames.Tariff,
            rows,
            [(Columns.From, row => row.From), (Columns.Price, row => row.Price), (Columns.Days, row => row.Days)]);

        // A time within a period is no date, and a bare number could be taken for one that has lost its format.
        object? From(PriceStep step) =>
            clock is not null && tariff.Period is not null ? WithUnit(clock, step.From) : Time(clock, step.From);
    }

    private static string WithUnit(PlanClock clock, decimal time) => $"{CsvPages.Text(time)} {Names.Of(clock.Unit)}";

    private Page Settings()
    {
        (ColumnAliases Setting, object? Value, string Meaning)[] rows =
        [
            (SettingsSheet.Name, instance.Name, "the name on the plan"),
            (SettingsSheet.Shop, Names.Of(instance.Shop), "single, parallel (one machine), flow (each in turn) or job (steps)"),
            (SettingsSheet.Objectives, string.Join("; ", instance.Objectives.Select(Names.Of)), "what to minimise"),
            (SettingsSheet.Mode, Names.Of(instance.Mode), "pareto, lexicographic or weighted"),
            (SettingsSheet.Weights, instance.Weights is { } weights ? List(weights) : null, "one for each objective, like 2; 1"),
            (SettingsSheet.SetupTiming, Names.Of(instance.SetupTiming), "anticipatory, or onArrival: only once the job is there"),
            (SettingsSheet.Waiting, instance.Waiting ? "yes" : "no", "whether a job may start later than it could"),
            (SettingsSheet.PlanStart, clock?.Start, "the date and time at which the plan starts"),
            (SettingsSheet.Unit, clock is null ? null : Names.Of(clock.Unit), "seconds, minutes, hours or days"),
            (SettingsSheet.TimeZone, clock?.TimeZone, "like Europe/Berlin"),
            (SettingsSheet.TariffPeriod, instance.Tariff?.Period, "after which prices repeat that have no time of day"),
        ];
        return Table(
            SheetNames.Settings,
            rows,
            [
                (Columns.Setting, row => row.Setting.Title),
                (Columns.Value, row => row.Value),
                (new ColumnAliases("meaning"), row => row.Meaning),
            ]);
    }

    private sealed record CalendarRow<T>(T Item, string? Machine, string? Resource);
}
