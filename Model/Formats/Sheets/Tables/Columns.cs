using System.Text.RegularExpressions;

namespace OrleansSched.Model.Sheets;

/// <summary>A column, a setting or a sheet: the name that is written, and the other names that are read, best first.</summary>
internal sealed partial class Term(string title, string synonyms = "")
{
    private readonly string[] keys = [Spelling.Key(title), .. synonyms.Split(' ', StringSplitOptions.RemoveEmptyEntries)];

    public string Title => title;

    /// <summary>
    /// The name without a remark in brackets, and the unit that it names, as in "Time (min)" or "time_in_hours".
    /// </summary>
    public static Heading Parse(string text)
    {
        if (text.Length > Spelling.LongestCompared)
        {
            return new("", "", null);
        }

        var remark = Remark().Match(text);
        var (name, first) = (remark.Success ? text[..remark.Index] : text, remark.Groups[1].Value);

        // "Weight (kg)" is not a job's importance, and power in watts is not power in kW.
        if (Spelling.Key(first) is "kg" or "g" or "t" or "lb" or "lbs" or "w" or "mw" or "mwh")
        {
            return new("", "", null);
        }

        var last = LastWord().Match(name, startat: Math.Max(0, name.Length - 30));
        var unit = Units.Named(first) ?? UnitIn(remark.Value, LongWord());
        var trailing = Units.Named(last.Groups[1].Value);
        return new(Spelling.Key(name), Spelling.Key(trailing is null ? name : name[..last.Index]), unit ?? trailing);
    }

    /// <summary>The unit that the titles above a table name, as in "Changeovers (min)" or "All times in hours".</summary>
    public static TimeUnit? UnitAbove(Reading reading, Sheet sheet, SheetRow header)
    {
        var titles = sheet.Rows.TakeWhile(row => row.Number < header.Number).SelectMany(row => row.Cells)
            .Where(cell => cell is { Kind: CellKind.Text, Text.Length: <= Spelling.LongestCompared }).Take(100);
        foreach (var title in titles.Select(cell => cell.Text))
        {
            if (UnitIn(title, WordOfTitle()) is { } unit)
            {
                reading.Note(sheet.Say(
                    $"its durations are read as {Model.Names.Of(unit)}, as the title {Spelling.Quote(title)} says."));
                return unit;
            }
        }

        return null;
    }

    /// <summary>Why the numbers below a heading cannot be taken as they stand; null if they can.</summary>
    public static string? Objection(string text) => Spelling.Lower(Remark().Match(text).Value) switch
    {
        var remark when PerPiece().IsMatch(remark) => "this is for one piece. Give a column for the whole job.",
        var remark when remark.Contains("/mwh", StringComparison.Ordinal) => "prices are for a kWh. Divide these by 1,000.",
        var remark when OtherUnit().IsMatch(remark) =>
            "this unit is not known. Use seconds, minutes, hours or days, or remove it if every time has it.",
        _ => null,
    };

    /// <summary>The place of a heading among this term's names; null if it is none of them.</summary>
    public int? Rank(Heading heading) =>
        Array.FindIndex(keys, key => key == heading.Key || key == heading.KeyWithoutUnit) is >= 0 and var rank ? rank : null;

    public bool Names(string text) => Rank(Parse(text)) is not null;

    private static TimeUnit? UnitIn(string text, Regex words) =>
        words.Matches(text).Select(word => Units.Named(word.Groups[1].Value)).FirstOrDefault(unit => unit is not null);

    [GeneratedRegex(@"(\p{L}{2,})")]
    private static partial Regex LongWord();

    [GeneratedRegex(@"(?:[(\[]|\b[iI][nN] )(\p{L}{2,}|h)\b")]
    private static partial Regex WordOfTitle();

    [GeneratedRegex(@"(/|\bper |\bpro ) ?(pcs?|piece|unit|part|item|ea|stk|stück|adet)\b")]
    private static partial Regex PerPiece();

    [GeneratedRegex(@"^\W*(in )?(weeks?|wks?|months?|shifts?|ms|m|wochen?|hafta)\W*\z")]
    private static partial Regex OtherUnit();

    [GeneratedRegex(@"[(\[]\s*(?:[iI][nN] )?(\p{L}*)[^(\[]*[)\]]\W*\z")]
    private static partial Regex Remark();

    [GeneratedRegex(@"(?:[\W_][iI][nN])?(?:^|[\W_]+|(?<=\p{Ll})(?=\p{Lu}))(\p{Lu}?\p{Ll}+|\p{Lu}+)\W*\z")]
    private static partial Regex LastWord();
}

/// <summary>A heading, ready to be compared.</summary>
internal readonly record struct Heading(string Key, string KeyWithoutUnit, TimeUnit? Unit);

/// <summary>Every column that is read or written.</summary>
internal static class Columns
{
    public static readonly Term Job = new(
        "job",
        "jobid jobno jobnumber jobname order orderid orderno ordernumber workorder id task taskid jobs orders name "
        + "auftrag is isno isemri siparis siparisno");

    public static readonly Term Processing = new(
        "processing",
        "processingtime processtime proctime duration runtime time minutes hours p dauer sure suresi islemsuresi");

    public static readonly Term Release = new(
        "release", "releasedate releasetime ready readydate readytime earlieststart earliest available availablefrom arrival r");

    public static readonly Term Due = new(
        "due", "duedate duetime dueby deadline deliverydate delivery d termin liefertermin teslim teslimtarihi");

    public static readonly Term Weight = new("weight", "importance priority penalty w agirlik oncelik");

    public static readonly Term Family = new(
        "family", "productfamily setupfamily setupgroup group colour color farbe aile renk productgroup product produkt urun");

    public static readonly Term Power = new("power", "processingpower runningpower powerkw kw");
    public static readonly Term CanPause = new("can pause", "maypause pausable pause interruptible");
    public static readonly Term PinnedMachine = new("pinned machine", "pinmachine fixedmachine");
    public static readonly Term PinnedStart = new("pinned start", "pinstart fixedstart");
    public static readonly Term PinnedSpeed = new("pinned speed", "pinspeed fixedspeed");
    public static readonly Term PinnedSetup = new("pinned setup", "pinsetup");
    public static readonly Term IsJob = new("is job");

    public static readonly Term Machine = new("machine", "machineid machinename machines resource press maschine makine");
    public static readonly Term Id = new("id", "name");
    public static readonly Term Speeds = new("speeds", "speed");
    public static readonly Term SetupPower = new("setup power", "changeoverpower");
    public static readonly Term IdlePower = new("idle power", "standbypower idle");
    public static readonly Term ShutdownTime = new("shutdown time");
    public static readonly Term ShutdownEnergy = new("shutdown energy");
    public static readonly Term BreakAfter = new("break after", "breaksafter");
    public static readonly Term BreakLength = new("break length", "breakslength");
    public static readonly Term FrozenUntil = new("frozen until");
    public static readonly Term Changeovers = new("changeovers", "changeover setups setuptable");

    public static readonly Term Days = new("days", "day weekdays weekday");
    public static readonly Term From = new("from", "start begin starts");
    public static readonly Term To = new("to", "end until ends");
    public static readonly Term Date = new("date", "from day");
    public static readonly Term Price = new("price", "priceperkwh rate");
    public static readonly Term Setting = new("setting", "settings key");
    public static readonly Term Value = new("value");

    public static readonly Term[] OfJobs =
    [
        Job, Processing, Release, Due, Weight, Family, Power, CanPause, PinnedMachine, PinnedStart, PinnedSpeed, PinnedSetup,
        IsJob,
    ];

    public static readonly Term[] OfMachines =
    [
        Machine, Id, Speeds, Power, SetupPower, IdlePower, ShutdownTime, ShutdownEnergy, BreakAfter, BreakLength, FrozenUntil,
        Changeovers,
    ];

    private static readonly Term[] All = [.. OfJobs, .. OfMachines, Days, From, To, Date, Price, Setting, Value];

    public static bool IsHeading(string text) =>
        Term.Parse(text) is var heading && All.Any(term => term.Rank(heading) is not null);
}

/// <summary>Every sheet that is read or written.</summary>
internal static class SheetNames
{
    public static readonly Term Jobs = new("Jobs", "orders job order orderlist joblist isler siparisler auftrage");
    public static readonly Term Settings = new("Settings", "setting options");
    public static readonly Term Machines = new("Machines", "machine resources makineler maschinen");
    public static readonly Term Times = new("Times", "processingtimes processing");
    public static readonly Term Families = new("Families");
    public static readonly Term Changeovers = new("Changeovers", "changeovertimes changeover setuptimes setups setup");
    public static readonly Term Shifts = new("Shifts", "shift calendar");
    public static readonly Term Holidays = new("Holidays", "holiday");
    public static readonly Term Downtime = new("Downtime", "unavailable maintenance");
    public static readonly Term Tariff = new("Tariff", "tariffs prices");

    public static readonly Term[] All =
        [Jobs, Settings, Machines, Times, Families, Changeovers, Shifts, Holidays, Downtime, Tariff];
}
