namespace OrleansSched.Model.Sheets;

/// <summary>
/// The tables of shifts, holidays and downtime. A row holds for the machines and resources that it names, or else for all
/// machines. Their lists are indexed as <see cref="Instance.CalendarOwners"/> is: the machines, then the resources.
/// </summary>
internal sealed class CalendarSheets(Reading reading, WorkCentres centres, Labels resources)
{
    private const int LongestHoliday = 366;

    /// <summary>A longer shift that ends on the next day is more likely a slip than a night shift.</summary>
    private static readonly TimeSpan LongestNightShift = TimeSpan.FromHours(16);

    private readonly int machineCount = centres.Machines.All.Count;
    private long entries;

    public Instance Apply(Instance instance, SheetSet sheetSet)
    {
        // Without shared resources, "resource" is one more name of the column "machine".
        ColumnAliases[] owners = resources.All.Count > 0 ? [Columns.Resource, Columns.Machine] : [Columns.Machine];
        owners = instance.Shop == ShopKind.Job ? [.. owners, Columns.WorkCentre] : owners;
        var shifts = Read(
            Table.Open(reading, sheetSet.Take(SheetNames.Shifts), [Columns.Days, Columns.From, Columns.To], owners), ReadShifts);
        var holidays = Read(
            Table.Open(reading, sheetSet.Take(SheetNames.Holidays), [Columns.Date], [Columns.To, .. owners]), ReadHolidays);
        var downtime = Read(
            Table.Open(reading, sheetSet.Take(SheetNames.Downtime), [Columns.From, Columns.To], owners), ReadDowntime);
        NoteUnshifted("machines without shifts work at all hours", centres.Machines, 0);
        NoteUnshifted("resources without shifts of their own are there at all hours", resources, machineCount);
        return instance with
        {
            Machines =
            [
                .. instance.Machines.Select((machine, m) => machine with
                {
                    Shifts = shifts[m].Count > 0 ? shifts[m] : null,
                    Holidays = holidays[m],
                    Unavailable = downtime[m],
                }),
            ],
            Resources =
            [
                .. instance.Resources.Select((resource, r) => resource with
                {
                    Shifts = shifts[machineCount + r].Count > 0 ? shifts[machineCount + r] : null,
                    Holidays = holidays[machineCount + r],
                    Unavailable = downtime[machineCount + r],
                }),
            ],
        };

        void NoteUnshifted(string text, Labels names, int offset)
        {
            string[] unshifted = [.. names.All.Where((_, i) => shifts[offset + i].Count == 0).Select(Spelling.Quote)];
            if (unshifted.Length > 0 && shifts.Any(list => list.Count > 0))
            {
                reading.Note($"{text}: {Spelling.Some(unshifted)}.");
            }
        }
    }

    private static Shift[] ReadShifts(Func<ColumnAliases, Field> at)
    {
        var days = at(Columns.Days).Required("Write the days like Mon-Fri.").Days();
        var from = at(Columns.From).Required("Write a time like 06:00.").TimeOfDay();
        var to = at(Columns.To).Required("Write a time like 14:00.").TimeOfDay();
        if (to <= from && (to == from || to - from > LongestNightShift) && at(Columns.To) is { Cell.Text: not "24:00" } end)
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
        List<T>[] lists = [.. centres.Machines.All.Concat(resources.All).Select(_ => new List<T>())];
        foreach (var row in table?.Rows() ?? [])
        {
            var items = read(aliases => table!.At(row, aliases));
            foreach (var m in Meant(table!, row))
            {
                entries += items.Length;
                Limits.CheckCalendars(entries);
                lists[m].AddRange(items);
            }
        }

        return lists;
    }

    private IEnumerable<int> Meant(Table table, SheetRow row)
    {
        var machine = table.At(row, Columns.Machine) is { IsEmpty: false } named ? named : table.At(row, Columns.WorkCentre);
        var resource = table.At(row, Columns.Resource);
        if (machine.IsEmpty && resource.IsEmpty)
        {
            return Enumerable.Range(0, machineCount);
        }

        // A sheet with only one of the two columns may name both kinds in it.
        var hasBoth = table.Has(Columns.Resource) && (table.Has(Columns.Machine) || table.Has(Columns.WorkCentre));
        var machines = Named(
            machine, centres.Names, machineCount, 0, name => Machines(name) ?? (hasBoth ? null : Resource(name)));
        var shared = Named(resource, resources, resources.All.Count, machineCount, name => Resource(name) ?? Machines(name));
        var all = machines.Concat(shared).Distinct().ToList();
        return all.Count > 0 || !(machine.IsNone || resource.IsNone) ? all : Enumerable.Range(0, machineCount);
    }

    private IEnumerable<int>? Machines(string name) => centres.Find(name);

    private IEnumerable<int>? Resource(string name) => resources.Find(name) is { } r ? [machineCount + r] : null;

    private IEnumerable<int> Named(Field field, Labels own, int count, int offset, Func<string, IEnumerable<int>?> find)
    {
        if (field.IsEmpty)
        {
            return [];
        }

        return find(field.Cell.Text) ?? Spelling.Key(field.Cell.Text) switch
        {
            "" when field.IsNone => [],
            "" or "all" => Enumerable.Range(offset, count),
            _ => field.Parts().SelectMany(part => find(part.Cell.Text) ?? Unknown(part)),
        };

        int[] Unknown(Field part)
        {
            _ = part.Among(own, own == resources ? "resource" : "machine");
            return [];
        }
    }
}
