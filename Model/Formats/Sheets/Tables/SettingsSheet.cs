using System.Globalization;

namespace OrleansSched.Model.Sheets;

/// <summary>The sheet with a setting's name in one column and its value in the next.</summary>
internal sealed class SettingsSheet
{
    public static readonly ColumnAliases Name = new("name");
    public static readonly ColumnAliases Shop = new("shop", "shoptype");
    public static readonly ColumnAliases Objectives = new("objectives", "objective");
    public static readonly ColumnAliases Mode = new("mode");
    public static readonly ColumnAliases Weights = new("weights");
    public static readonly ColumnAliases SetupTiming = new("setup timing");
    public static readonly ColumnAliases Waiting = new("waiting");
    public static readonly ColumnAliases PlanStart = new("plan start", "start");
    public static readonly ColumnAliases Unit = new("unit", "timeunit");
    public static readonly ColumnAliases TimeZone = new("time zone", "zone");
    public static readonly ColumnAliases TariffPeriod = new("tariff period");

    private const int MostRows = 1000;

    private static readonly ColumnAliases[] All =
        [Name, Shop, Objectives, Mode, Weights, SetupTiming, Waiting, PlanStart, Unit, TimeZone, TariffPeriod];

    private readonly Reading reading;
    private readonly Dictionary<ColumnAliases, Field> fields = [];

    public SettingsSheet(Reading reading, Sheet? sheet)
    {
        this.reading = reading;
        Limits.Check(sheet?.Rows.Count ?? 0, MostRows, $"rows in {sheet?.Place}", "Keep only settings there.");

        // What stands beyond a value, or beyond the heading "value", is in a column of comments.
        var comments = (sheet?.Rows ?? []).Where(row => !row[row.Filled.First() + 1].IsEmpty)
            .SelectMany(row => row.Filled.Skip(2)).ToHashSet();
        foreach (var row in sheet?.Rows ?? [])
        {
            var column = row.Filled.First();
            var label = row[column].Text;
            var heading = ColumnAliases.Parse(row[column].Text);
            var field = new Field(reading, sheet!, row.Number, column + 1, row[column + 1], label, heading.Unit);
            var isHeader = Columns.Setting.Names(label) || (row == sheet!.Rows[0] && Columns.Value.Names(field.Cell.Text));
            var setting = All.FirstOrDefault(aliases => aliases.Rank(heading) is not null);
            if (isHeader)
            {
                continue;
            }

            if (field.IsEmpty)
            {
                if (IsObjective(row[column]) && this[Objectives].Row + 1 == row.Number && !this[Objectives].IsEmpty)
                {
                    field.Fault("list the objectives in one cell, with semicolons between them.");
                }
                else if (label.Split(':', '=') is [var name, [_, ..], ..] && All.Any(aliases => aliases.Names(name)))
                {
                    reading.Note(field.Say("this is not used. A setting has its name in one cell, and its value in the next."));
                }
                else if (setting is not null && row.Filled.Any(cell => cell > column + 1 && !comments.Contains(cell)))
                {
                    // A spacer column, or a name merged over two cells, must not make a setting vanish.
                    field.Fault("the cell is empty, and a later one is not. Put the value right beside its name.");
                }
            }
            else if (setting is null)
            {
                reading.Note(
                    field.Say($"this is no setting, and is not used.{Spelling.Hint(label, All.Select(one => one.Title))}"));
            }
            else if (!fields.TryAdd(setting, field))
            {
                field.Fault($"the setting repeats row {fields[setting].Row}. Remove one of them.");
            }
            else if (RunsOn(setting, field with { Cell = row[column + 2] }))
            {
                field.Fault("the value runs on into the next cell. " + (sheet!.Grid.Separator is { } separator
                    ? $"Put quotes round a cell that holds a \"{separator}\"."
                    : "Write it in one."));
            }
        }
    }

    /// <summary>An empty field if the setting is absent.</summary>
    public Field this[ColumnAliases setting] => fields.GetValueOrDefault(setting);

    public PlanClock? ReadClock()
    {
        var options = reading.Options;
        var typed = options.PlanStart is null ? this[PlanStart].Date() : null;
        if ((options.PlanStart ?? typed?.Local) is not { } start)
        {
            return null;
        }

        var clock = new PlanClock(
            start,
            reading.Unit ?? throw reading.Stop(
                "the plan has a start, so it needs a unit. Give it with --unit, or as the setting \"unit\": minutes or hours."),
            options.TimeZone ?? this[TimeZone].Name() ?? "UTC");
        Try(() => clock.Zone, options.TimeZone is null ? this[TimeZone] : default, "--time-zone");
        Try(() => clock.Origin, options.PlanStart is null ? this[PlanStart] : default, "--plan-start");
        return typed?.Offset is not { } offset || new DateTimeOffset(start, offset) == clock.Origin
            ? clock
            : throw reading.Stop(this[PlanStart].Say(
                $"its offset is not that of {clock.TimeZone}. Write the local time alone, with the setting \"time zone\"."));
    }

    public TimeUnit? ReadUnit() => reading.Options.Unit ?? Units.Named(this[Unit].Cell.Text) ?? this[Unit].Choice<TimeUnit>();

    /// <summary>The shop that an option or a setting names.</summary>
    public ShopKind? ReadGivenShop() => reading.Options.Shop ?? this[Shop].Choice<ShopKind>();

    /// <summary>The shop, where there are no routes.</summary>
    public ShopKind ReadShop(int machines)
    {
        var shop = ReadGivenShop();
        if (shop is null && machines > 1)
        {
            reading.Note("each job runs on one of the machines. If each visits all of them in turn, give --shop flow.");
        }

        return shop ?? (machines > 1 ? ShopKind.Parallel : ShopKind.Single);
    }

    public IReadOnlyList<Objective> ReadObjectives(IReadOnlyList<Job> jobs)
    {
        if (!this[Objectives].IsEmpty)
        {
            return [.. this[Objectives].Parts().Select(part => part.Choice<Objective>() ?? default)];
        }

        if (reading.Options.Objectives is { } given)
        {
            return given;
        }

        var usual = jobs.All(job => job.Due is null) ? Objective.Makespan
            : jobs.All(job => job.Weight == 1) ? Objective.TotalTardiness
            : Objective.WeightedTardiness;
        reading.Note($"no objectives are given, so {Names.Of(usual)} is minimised. Choose others with --objectives.");
        return [usual];
    }

    /// <summary>Whether the cell after a setting's value is a part of it, and no comment.</summary>
    private static bool RunsOn(ColumnAliases setting, Field next) =>
        setting == Objectives ? IsObjective(next.Cell)
        : setting == Weights ? decimal.TryParse(next.Cell.Text, CultureInfo.InvariantCulture, out _)
        : setting == PlanStart ? next.IsTimeOfDay()
        : setting == TariffPeriod && Units.Named(next.Cell.Text) is not null;

    private static bool IsObjective(Cell cell) =>
        Enum.GetNames<Objective>().Any(name => Spelling.Key(name) == Spelling.Key(cell.Text));

    /// <summary>A clock names its faults by their place in JSON. Here they belong to a cell or an option.</summary>
    private void Try<T>(Func<T> check, Field source, string option)
    {
        try
        {
            check();
        }
        catch (InputException fault)
        {
            var problem = fault.Message.Split(": ", 2)[^1];
            throw reading.Stop(source.IsEmpty ? $"{option}: {problem}" : source.Say(problem));
        }
    }
}
