namespace OrleansSched.Model;

/// <summary>The largest input that is taken. Readers check a size as soon as they know it, before they spend memory.</summary>
internal static class Limits
{
    public const int Jobs = 10_000;
    public const int Machines = 1000;

    /// <summary>In the shop <c>job</c>: the steps of all routes, and so also the jobs.</summary>
    public const int Steps = 200_000;

    /// <summary>The pairs of an operation and a machine; outside the shop <c>job</c>, the jobs times the machines.</summary>
    public const int Pairs = 2_000_000;

    /// <summary>Over all resources.</summary>
    public const int ResourceUnits = 10_000;

    /// <summary>Over all machines.</summary>
    public const int SetupEntries = 50_000_000;

    /// <summary>Shifts, holidays and unavailable periods, over all machines.</summary>
    public const int CalendarEntries = 1_000_000;

    public const int NameLength = 200;
    public const int FileBytes = 256 << 20;

    /// <summary>The cells of a spreadsheet, or the values of a JSON file.</summary>
    public const int Values = 60_000_000;

    /// <summary>The levels of JSON, or of a workbook's XML.</summary>
    public const int Nesting = 64;

    public const int Sheets = 1000;
    public const int SheetRows = 1_048_576;
    public const int SheetColumns = 16_384;
    public const int CellLength = 32_767;
    public const int UnpackedBytes = 1 << 30;

    /// <summary>As many as can be read again, at about 45 bytes each.</summary>
    public const int WrittenCells = 23_000_000;

    /// <summary>The items of all the lists in a spreadsheet's cells. Many cells can share one long text.</summary>
    public const int ListItems = 10_000_000;

    public static void Check(Instance instance)
    {
        var machines = instance.Machines;
        if (instance.Shop == ShopKind.Job)
        {
            var steps = instance.Jobs.SelectMany(job => job.Steps ?? []).ToList();
            var pairs = steps.Sum(step => (long)step.Processing.Count);
            CheckRoutes(Math.Max(steps.Count, instance.Jobs.Count), pairs, machines.Count);
        }
        else
        {
            CheckShop(instance.Jobs.Count, machines.Count);
        }

        Check(instance.Resources.Sum(each => (long)each.Units), ResourceUnits, "units of resources", "Count in larger units.");
        CheckSetups(machines.Sum(machine => (long)(machine.Setup?.Units.Length ?? 0)));
        CheckCalendars(instance.CalendarOwners.Sum(m => (long)m.Unavailable.Count + m.Holidays.Count + (m.Shifts?.Count ?? 0)));
        Check(instance.Families?.Count ?? 0, Jobs, "families", "Remove those that no job has.");
        var names = instance.Jobs.Select(job => job.Id).Concat(instance.CalendarOwners.Select(m => m.Id))
            .Concat(instance.Families ?? [])
            .Concat(instance.Jobs.SelectMany(job => job.Steps ?? []).Select(step => step.Id ?? ""));
        foreach (var name in names.Where(name => name?.Length > NameLength))
        {
            Check(name.Length, NameLength, $"characters in the name \"{name[..20]}…\"", "Shorten it.");
        }
    }

    /// <summary>Parsing takes 12 bytes for each value, and each value but the first follows a comma or a bracket.</summary>
    public static void CheckJson(ReadOnlySpan<byte> json) => Check(
        json.Length <= Values ? 0 : (long)json.Count((byte)',') + json.Count((byte)'[') + json.Count((byte)'{'),
        Values,
        "values",
        "Plan fewer jobs, or group them into families.");

    public static void CheckShop(long jobs, long machines)
    {
        Check(jobs, Jobs, "jobs", "Plan a shorter period, or one part of the shop at a time.");
        Check(machines, Machines, "machines", "Plan one part of the shop at a time.");
        Check(
            jobs * machines,
            Pairs,
            "pairs of a job and a machine",
            "Give each job one step with its machines, in the shop \"job\".");
    }

    public static void CheckRoutes(long steps, long pairs, long machines)
    {
        Check(steps, Steps, "steps", "Plan a shorter period, or one part of the shop at a time.");
        CheckShop(0, machines);
        Check(pairs, Pairs, "pairs of a step and a machine", "Plan a shorter period, or one part of the shop at a time.");
    }

    public static void CheckSetups(long entries) =>
        Check(entries, SetupEntries, "setup entries", "Group the jobs into families, and give the setups between those.");

    public static void CheckCalendars(long entries) =>
        Check(entries, CalendarEntries, "shifts, holidays and unavailable periods", "Remove those outside the plan.");

    /// <exception cref="InputException">The count is past the limit.</exception>
    public static void Check(long count, long limit, string what, string cure)
    {
        if (count > limit)
        {
            throw new InputException(
                FormattableString.Invariant($"there are {count:N0} {what}, and the limit is {limit:N0}. {cure}"));
        }
    }
}
