using System.Text.RegularExpressions;

namespace OrleansSched.Model.Sheets;

/// <summary>What a column's numbers are of.</summary>
internal enum Quantity
{
    None,
    Duration,
    Moment,
    Power,
    Energy,
    Price,
    Speed,
}

/// <summary>Judges what a heading says in brackets, so that numbers in another unit are not taken as they stand.</summary>
internal static partial class HeaderUnits
{
    /// <summary>Why the numbers cannot be taken as they stand; null if they can.</summary>
    public static string? Objection(string qualifier, Quantity quantity) => (Spelling.Lower(qualifier), quantity) switch
    {
        (_, Quantity.None) => null,
        (var text, _) when PerPiece().IsMatch(text) => "this is for one piece. Give a column for the whole job.",
        (var text, Quantity.Price) when IsPerMegawattHour(text) => "prices are for a kWh. Divide these by 1,000.",
        (var text, Quantity.Power or Quantity.Energy) when OtherPower().IsMatch(text) || Percent().IsMatch(text) =>
            "power is in kW, and energy in kWh. Convert these numbers.",
        (var text, Quantity.Speed) when Rate().IsMatch(text) || Percent().IsMatch(text) =>
            "a speed is a factor that divides the processing times, such as 1 or 1.25. Convert these, or rename the column.",
        (var text, Quantity.Duration) when Rate().IsMatch(text) && Words(text).Any(IsUnit) =>
            "this is a rate. Give a column with the time of the whole job.",
        (var text, Quantity.Duration) when MinutesAndSeconds().IsMatch(text) =>
            "1:30 is read as hours and minutes. Write these like 0:01:30, or as numbers of a unit.",
        (var text, Quantity.Duration or Quantity.Moment) when OtherTime().IsMatch(text) =>
            "this unit is not known. Use seconds, minutes, hours or days, or remove it if every time has it.",
        (var text, Quantity.Moment) when Words(text).ToList() is ["kw" or "cw"] => "calendar weeks are not read. Give dates.",
        _ => null,
    };

    /// <summary>How the numbers are read, if the qualifier may have meant otherwise; null if it is understood.</summary>
    public static string? Doubt(string qualifier, Quantity quantity)
    {
        var words = Words(Spelling.Lower(qualifier)).Except(["in", "optional", "required", "date", "datum"]).ToList();
        var isTime = words is [var first, ..] && (IsUnit(first) || words.TrueForAll(word => word.All("dmyhst".Contains)));
        return words.Count == 0 ? null : quantity switch
        {
            Quantity.Duration when !isTime && !words.Exists(word => word.Length > 1 && IsUnit(word)) => "in the plan's unit",
            Quantity.Moment when !isTime => "in the plan's time zone and unit",
            Quantity.Power when words is not ["kw"] => "as kW",
            Quantity.Energy when words is not ["kwh"] => "as kWh",
            _ => null,
        };
    }

    public static bool IsPerMegawattHour(string text) => PerMegawattHour().IsMatch(Spelling.Lower(text));

    private static IEnumerable<string> Words(string text) => Word().Matches(text).Select(word => word.Value);

    private static bool IsUnit(string word) => Units.Named(word) is not null;

    [GeneratedRegex(@"(^|[(\[/]|\b(per|pro|je) ) ?mwh\b")]
    private static partial Regex PerMegawattHour();

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Word();

    [GeneratedRegex(@"(/|\b(per|pro|je) ) ?(pcs?|piece|unit|part|item|ea|stk|stück|adet)\b")]
    private static partial Regex PerPiece();

    [GeneratedRegex(@"(/|\b(per|pro|je) )(?! ?(job|order|auftrag|batch|lot|los|o)\b)|\brpm\b")]
    private static partial Regex Rate();

    [GeneratedRegex(@"^\W*(in )?%")]
    private static partial Regex Percent();

    [GeneratedRegex(@"(?<!:)\b(m+|min):s")]
    private static partial Regex MinutesAndSeconds();

    [GeneratedRegex(@"^\W*(in )?((mega)?watts?|m?wh?|[kmg]?j|joules?|hp)\W*\z")]
    private static partial Regex OtherPower();

    [GeneratedRegex(@"^\W*(in )?(weeks?|wks?|months?|shifts?|ms|m|wochen?|hafta)\W*\z")]
    private static partial Regex OtherTime();
}
