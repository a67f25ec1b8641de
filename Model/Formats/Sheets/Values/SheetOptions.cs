using OrleansSched.Model.Sheets;

namespace OrleansSched.Model;

/// <summary>What a spreadsheet does not say itself. An option that is set replaces the workbook's setting of that name.</summary>
public sealed record SheetOptions
{
    /// <summary>How to read 03/04/2027, where no other date of the sheet shows it.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>How to read 1,234, where no other number of the sheet shows it.</summary>
    public DecimalMark? DecimalMark { get; init; }

    /// <summary>The code page of text that is not Unicode, such as <c>windows-1254</c>.</summary>
    public string? Encoding { get; init; }

    /// <summary>The name of the sheet that holds the jobs, where several could.</summary>
    public string? Sheet { get; init; }

    /// <summary>The local date and time at which the plan starts. Dates need it.</summary>
    public DateTime? PlanStart { get; init; }

    /// <summary>The unit of times that are plain numbers.</summary>
    public TimeUnit? Unit { get; init; }

    /// <summary>The IANA name of the shop's time zone, such as <c>Europe/Istanbul</c>.</summary>
    public string? TimeZone { get; init; }

    /// <summary>How jobs pass through several machines.</summary>
    public ShopKind? Shop { get; init; }

    /// <summary>What to minimise, if the spreadsheet does not say.</summary>
    public IReadOnlyList<Objective>? Objectives { get; init; }

    /// <summary>The options of a command line or a query, which gives the text for a name such as <c>date-order</c>.</summary>
    /// <exception cref="InputException">A text is not a value of its option.</exception>
    internal static SheetOptions From(Func<string, string?> given)
    {
        string? Text(string name) => given(name)?.Trim() is { Length: > 0 } text ? text : null;

        T? Choice<T>(string name)
            where T : struct, Enum => Text(name) is { } text ? Names.Parse<T>(text, $"--{name}") : null;

        return new SheetOptions
        {
            DateOrder = Choice<DateOrder>("date-order"),
            DecimalMark = Choice<DecimalMark>("decimal-mark"),
            Encoding = Text("encoding"),
            Sheet = Text("sheet"),
            PlanStart = Text("plan-start") is { } start ? PlanClock.ParseLocal(start, "--plan-start") : null,
            Unit = Units.Named(Text("unit") ?? "") ?? Choice<TimeUnit>("unit"),
            TimeZone = Text("time-zone"),
            Shop = Choice<ShopKind>("shop"),
            Objectives = Text("objectives")?.Split(',').Select(name => Names.Parse<Objective>(name, "--objectives")).ToArray(),
        };
    }
}

/// <summary>The order of a date's parts.</summary>
public enum DateOrder
{
    /// <summary>Day, month, year: 03/04/2027 is 3 April.</summary>
    Dmy,

    /// <summary>Month, day, year: 03/04/2027 is 4 March.</summary>
    Mdy,

    /// <summary>Year, month, day: 27/03/04 is 4 March.</summary>
    Ymd,
}

/// <summary>What stands before a number's decimals.</summary>
public enum DecimalMark
{
    /// <summary>1,234.5</summary>
    Point,

    /// <summary>1.234,5</summary>
    Comma,
}
