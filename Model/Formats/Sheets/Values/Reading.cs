namespace OrleansSched.Model.Sheets;

/// <summary>One pass over the sheets: what it knows so far, and the faults and notes that it has gathered.</summary>
/// <param name="options">What the user has said.</param>
/// <param name="earlier">An earlier pass, which has seen how each sheet writes its numbers and dates.</param>
internal sealed class Reading(SheetOptions options, Reading? earlier = null)
{
    private const int MostFaults = 100;

    private readonly Dictionary<Sheet, Habits> habits = earlier?.habits ?? [];
    private readonly List<string> faults = [];
    private readonly List<string> notes = [];
    private readonly HashSet<string> said = [];
    private long listItems;

    public SheetOptions Options => options;

    public TimeUnit? Unit { get; set; }

    public PlanClock? Clock { get; set; }

    public IReadOnlyList<string> Notes => notes;

    public int FaultCount => faults.Count;

    /// <summary>Whether a value could be read in two ways, so that the cells after it may have settled it.</summary>
    public bool MetDoubt => habits.Values.Any(sheet => sheet.Numbers.MetDoubt || sheet.Dates.MetDoubt);

    public Habits HabitsOf(Sheet sheet)
    {
        if (!habits.TryGetValue(sheet, out var known))
        {
            known = new(new(options.DecimalMark), new(options.DateOrder));
            habits[sheet] = known;
        }

        return known;
    }

    public void CountListItems(int count)
    {
        listItems += count;
        Limits.Check(listItems, Limits.ListItems, "items or more in lists", "Shorten the lists in the cells.");
    }

    /// <summary>Records a fault. Of those with one <paramref name="cause"/>, and so one cure, only the first is told.</summary>
    public void Fault(string text, string? cause = null)
    {
        if (said.Add($"fault {cause ?? text}"))
        {
            faults.Add(text);
        }

        if (faults.Count >= MostFaults)
        {
            throw Faults();
        }
    }

    /// <summary>Records a note. Of those with one <paramref name="cause"/>, only the first is told.</summary>
    public void Note(string text, string? cause = null)
    {
        if (notes.Count < MostFaults && said.Add($"note {cause ?? text}"))
        {
            notes.Add(text);
        }
    }

    /// <summary>A fault after which nothing more can be read, with those before it.</summary>
    public InputException Stop(string text)
    {
        faults.Add(text);
        return Faults();
    }

    public InputException Faults() => new(faults.Count == 1
        ? faults[0]
        : $"{(faults.Count >= MostFaults ? "the first " : "")}{faults.Count} faults:\n{string.Join('\n', faults)}");
}

/// <summary>How one sheet writes its numbers and its dates.</summary>
internal sealed record Habits(Habit<DecimalMark> Numbers, Habit<DateOrder> Dates);

/// <summary>
/// Which of several ways of writing a sheet follows. Each value that allows only some of them rules out the rest.
/// </summary>
/// <param name="given">The way that the user has named.</param>
internal sealed class Habit<TWay>(TWay? given)
    where TWay : struct, Enum
{
    private readonly HashSet<TWay> possible = given is { } way ? [way] : [.. Enum.GetValues<TWay>()];

    public TWay? Given => given;

    public bool MetDoubt { get; private set; }

    /// <summary>The readings of a value that stand: one if it is settled, several if it is not, none if it is faulty.</summary>
    /// <param name="readings">What the value is in each way that can read it.</param>
    /// <param name="isInferred">Whether other values of the sheet have settled it.</param>
    public List<(TWay Way, T Value)> Settle<T>(List<(TWay Way, T Value)> readings, out bool isInferred)
    {
        isInferred = false;
        if (given is not null || readings.Count == 0)
        {
            return readings.FindAll(reading => possible.Contains(reading.Way));
        }

        possible.IntersectWith(readings.Select(reading => reading.Way));
        if (readings.DistinctBy(reading => reading.Value).Count() == 1)
        {
            return readings[..1];
        }

        MetDoubt = true;
        var fitting = readings.Where(reading => possible.Contains(reading.Way)).DistinctBy(reading => reading.Value).ToList();
        isInferred = fitting.Count == 1;
        return fitting.Count == 0 ? readings : fitting;
    }

    /// <summary>Whether nothing in the sheet speaks against this way.</summary>
    public bool Allows(TWay way) => possible.Contains(way);
}
