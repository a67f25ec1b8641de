namespace OrleansSched.Model.Sheets;

/// <summary>The tables of shifts, holidays and downtime. A row holds for the machines that it names, or else for all.</summary>
internal sealed class CalendarSheets(Reading reading, Labels machines)
{
    private const int LongestHoliday = 366;

    private long entries;

    public Machine[] Apply(IReadOnlyList<Machine> all, SheetSet sheetSet)
    {
        var shifts = Read(
            Table.Open(reading, sheetSet.Take(SheetNames.Shifts), [Columns.Days, Columns.From, Columns.To], Columns.Machine),
            ReadShifts);
        var holidays = Read(
            Table.Open(reading, sheetSet.Take(SheetNames.Holidays), [Columns.Date], Columns.To, Columns.Machine), ReadHolidays);
        var downtime = Read(
            Table.Open(reading, sheetSet.Take(SheetNames.Downtime), [Columns.From, Columns.To], Columns.Machine), ReadDowntime);
        string[] unshifted = [.. all.Where((_, m) => shifts[m].Count == 0).Select(machine => Spelling.Quote(machine.Id))];
        if (unshifted.Length > 0 && unshifted.Length < all.Count)
        {
            reading.Note($"machines without shifts work at all hours: {Spelling.Some(unshifted)}.");
        }

        return
        [
            .. all.Select((machine, m) => machine with
            {
                Shifts = shifts[m].Count > 0 ? shifts[m] : null,
                Holidays = holidays[m],
                Unavailable = downtime[m],
            }),
        ];
    }

    private static Shift[] ReadShifts(Func<ColumnAliases, Field> at)
    {
        var days = at(Columns.Days).Required("Write the days like Mon-Fri.").Days();
        var from = at(Columns.From).Required("Write a time like 06:00.").TimeOfDay();
        var to = at(Columns.To).Required("Write a time like 14:00.").TimeOfDay();
        if (to <= from && (to == from || to - from > TimeSpan.FromHours(16)) && at(Columns.To) is { Cell.Text: not "24:00" } end)
        {
            end.Reading.Note(
                end.Say($"the shift ends at {end.Quoted} on the next day. For a free day, leave out its row."), "long");
        }

        return from is null || to is null || !at(Columns.From).HasClock("a time of day")
            ? []
            : [.. days.Select(day => new Shift(day, from.Value, to.Value))];
    }

    private static DateOnly[] ReadHolidays(Func<ColumnAliases, Field> at)
    {
        DateOnly? Day(Field field) => field.Date() is not { } date ? null
            : date.Local.TimeOfDay == TimeSpan.Zero ? DateOnly.FromDateTime(date.Local)
            : field.Refuse<DateOnly>($"{field.Quoted} has a time of day. List part of a day in the sheet \"Downtime\".");

        var first = Day(at(Columns.Date).Required("Write a date like 2027-03-01."));
        var last = Day(at(Columns.To));
        var length = (last ?? first)?.DayNumber - first?.DayNumber + 1;
        if (length is < 1 or > LongestHoliday)
        {
            at(Columns.To).Fault("the last day is before the first, or more than a year after it. Mend the dates.");
            return [];
        }

        return first is null || !at(Columns.Date).HasClock("a date")
            ? []
            : [.. Enumerable.Range(0, length!.Value).Select(first.Value.AddDays)];
    }

    private static Period[] ReadDowntime(Func<ColumnAliases, Field> at)
    {
        var from = at(Columns.From).Required("Say when the machine stops.").Time();
        var to = at(Columns.To).Required("Say when the machine works again.").Time(isEnd: true);
        if (to < from)
        {
            at(Columns.To).Fault("the period ends before it begins. Mend its times.");
        }

        return from is null || to is null ? [] : [new Period(from.Value, to.Value)];
    }

    private List<T>[] Read<T>(Table? table, Func<Func<ColumnAliases, Field>, T[]> read)
    {
        List<T>[] lists = [.. machines.All.Select(_ => new List<T>())];
        foreach (var row in table?.Rows() ?? [])
        {
            var items = read(aliases => table!.At(row, aliases));
            foreach (var m in Meant(table!.At(row, Columns.Machine)))
            {
                entries += items.Length;
                Limits.CheckCalendars(entries);
                lists[m].AddRange(items);
            }
        }

        return lists;
    }

    private IEnumerable<int> Meant(Field field) =>
        !field.IsEmpty && machines.Find(field.Cell.Text) is { } one ? [one]
        : field.IsEmpty || Spelling.Key(field.Cell.Text) is "all" or "" ? Enumerable.Range(0, machines.All.Count)
        : field.Parts().Select(part => part.Among(machines, "machine")).OfType<int>().Distinct();
}
