using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace OrleansSched.Model.Sheets;

/// <summary>Reads numbers and durations, with a decimal point or a decimal comma.</summary>
internal static partial class NumberFields
{
    private const double Largest = 1e18;
    private const int LongestText = 100;

    /// <summary>A number, which must not be negative unless <paramref name="isSigned"/>.</summary>
    public static decimal? Number(this in Field field, bool isSigned = false)
    {
        var value = !field.HasValue() ? null : field.Cell.Kind switch
        {
            CellKind.Number => Stored(field),
            CellKind.Text => Typed(field),
            _ => field.Refuse<decimal>(
                $"{field.Quoted} is a date or a time, not a number. Format the cell as a number, and retype it."),
        };
        return value < 0 && !isSigned ? field.Refuse<decimal>($"{field.Quoted} is negative. Use 0 or more.") : value;
    }

    /// <summary>A list with semicolons between its numbers.</summary>
    public static decimal[]? Numbers(this in Field field)
    {
        if (!TwoOrOne().IsMatch(field.Cell.Text))
        {
            return Each(field.Parts(areNumbers: true));
        }

        field.Fault($"{field.Quoted} is ambiguous: one number or two. Put a semicolon after each number of a list.");
        return null;
    }

    /// <summary>One number, or a list if there is a semicolon.</summary>
    public static OneOrEach<decimal>? OneOrList(this in Field field) =>
        Each(field.Parts(areNumbers: true)) is not { } values ? null
        : values.Length == 1 && !field.Cell.Text.Contains(';') ? new(value: values[0]) : new(each: values);

    /// <summary>A length of time in the plan's unit: 90, 1:30, 1.5 h or 1 h 30 min.</summary>
    public static decimal? Duration(this in Field field, bool isSigned = false)
    {
        if (field.Cell.Kind == CellKind.Hours)
        {
            var stored = Math.Round((decimal)field.Cell.Number * TimeSpan.SecondsPerDay, 3);
            return stored < 0 ? field.Refuse<decimal>($"{field.Quoted} is negative. Use 0 or more.") : InPlanUnit(field, stored);
        }

        var text = field.Cell.Kind == CellKind.Text ? Plain(field) : "";
        if (text.Length > 0 && HoursAndMinutes().Match(text) is { Success: true } time)
        {
            int Part(int i) => time.Groups[i].Success ? int.Parse(time.Groups[i].ValueSpan, CultureInfo.InvariantCulture) : 0;
            return InPlanUnit(field, (3600m * Part(1)) + (60 * Part(2)) + Part(3));
        }

        if (text.Length > 0 && WithUnits().Match(text) is { Success: true } parts
            && parts.Groups[2].Captures.All(word => Units.Named(word.Value) is not null))
        {
            decimal? seconds = 0;
            foreach (var (number, word) in parts.Groups[1].Captures.Zip(parts.Groups[2].Captures))
            {
                var part = field with { Cell = Cell.Of(number.Value) };
                seconds += part.Number(isSigned) * Units.Seconds(Units.Named(word.Value)!.Value);
            }

            return seconds is null ? null : InPlanUnit(field, seconds.Value);
        }

        var value = field.Number(isSigned);
        var shown = field.Cell.Suffix is { } suffix ? Units.Named(suffix) : null;
        if (shown != field.Unit && shown is not null && field.Unit is not null)
        {
            return field.Refuse<decimal>(
                $"its format shows \"{field.Cell.Suffix}\", and its heading another unit. Mend one of them.");
        }

        return value is not null && (shown ?? field.Unit ?? field.UnitOfSheet) is { } unit && unit != field.Reading.Unit
            ? InPlanUnit(field, value.Value * Units.Seconds(unit))
            : value;
    }

    /// <summary>The text in ordinary letters and digits; nothing if it is too long to be a number or a date.</summary>
    public static string Plain(in Field field) => field.Cell.Text.Length > LongestText
        ? ""
        : Spelling.Lower(Cell.Normal(field.Cell.Text, NormalizationForm.FormKC)).Replace('−', '-');

    private static decimal[]? Each(Field[] parts)
    {
        decimal?[] values = [.. parts.Select(part => part.Number())];
        return values.Length == 0 || values.Contains(null) ? null : [.. values.Select(value => value!.Value)];
    }

    /// <summary>The division by one drops trailing zeros.</summary>
    private static decimal? InPlanUnit(in Field field, decimal seconds) => field.Reading.Unit is { } unit
        ? seconds / Units.Seconds(unit) / 1.0000000000000000000000000000m
        : field.Refuse<decimal>(
            $"{field.Quoted} has a unit, so the plan needs one. Give it with --unit, or as the setting \"unit\": "
            + "minutes or hours.",
            "unit");

    private static decimal? Stored(in Field field)
    {
        var number = field.Cell.Number;
        if (Math.Abs(number) > Largest)
        {
            return field.Refuse<decimal>($"{field.Quoted} is too large. Use larger units.");
        }

        if (double.IsInteger(number))
        {
            return (long)number;
        }

        var value = Cell.ToDecimal(number, out var isRounded);
        if (isRounded)
        {
            field.Reading.Note(field.Say($"{field.Quoted} and other endless fractions are rounded to four decimals."), "rounded");
        }

        return value;
    }

    private static decimal? Typed(in Field field)
    {
        var text = Plain(field);
        var readings = new List<(DecimalMark, decimal)>(2);
        foreach (var mark in (ReadOnlySpan<DecimalMark>)[DecimalMark.Point, DecimalMark.Comma])
        {
            var pointed = mark == DecimalMark.Point ? text : text.Replace('.', '\0').Replace(',', '.').Replace('\0', ',');
            if (WithPoint().IsMatch(pointed)
                && decimal.TryParse(
                    Grouping().Replace(pointed, ""), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                && Math.Abs(value) <= (decimal)Largest)
            {
                readings.Add((mark, value));
            }
        }

        // Where the comma is the decimal mark, spreadsheets do not also put it between the cells.
        DecimalMark? usual = field.Sheet.Grid.Separator == ',' && text.Contains('.') ? DecimalMark.Point : null;
        return readings.Count == 0
            ? field.Refuse<decimal>(
                $"{field.Quoted} is not a number{(WithPoint().IsMatch(text) ? " that fits" : "")}. Write one like 12 or 12.5.")
            : field.Settle(
                field.Reading.HabitsOf(field.Sheet).Numbers,
                readings,
                usual,
                "--decimal-mark",
                value => value.ToString(CultureInfo.InvariantCulture));
    }

    [GeneratedRegex(@"^[+-]?(?=\.?[0-9])([1-9][0-9]{0,2}([, '’][0-9]{3})+|[0-9]*)(\.[0-9]*)?(e[+-]?[0-9]{1,3})?\z")]
    private static partial Regex WithPoint();

    [GeneratedRegex("[, '’]")]
    private static partial Regex Grouping();

    [GeneratedRegex(@"^[0-9]+,[0-9]+\z")]
    private static partial Regex TwoOrOne();

    [GeneratedRegex(@"^([0-9]{1,6}):([0-5][0-9])(?::([0-5][0-9]))?\z")]
    private static partial Regex HoursAndMinutes();

    [GeneratedRegex(@"^(?:(-?[0-9][0-9.,]*) ?(\p{L}+)\.? ?){1,4}\z")]
    private static partial Regex WithUnits();
}
