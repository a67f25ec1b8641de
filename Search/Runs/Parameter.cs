using System.Globalization;

namespace OrleansSched.Search.Islands;

/// <summary>A setting of a method: a number in a range, or one of some words.</summary>
/// <param name="Name">Its name on the command line.</param>
/// <param name="Default">Its value unless the user gives one.</param>
/// <param name="Meaning">What it does.</param>
public sealed record Parameter(string Name, string Default, string Meaning)
{
    /// <summary>The words that it may be. If <see cref="Range"/> is set too, it may be either.</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];

    /// <summary>The least and the greatest number that it may be.</summary>
    public (double Least, double Most)? Range { get; init; }

    /// <summary>Whether the number must be whole.</summary>
    public bool IsWhole { get; init; }

    /// <summary>What it may be, in words.</summary>
    public string Allowed => string.Join(", ", Range is var (least, most)
        ? [FormattableString.Invariant($"{(IsWhole ? "a whole" : "a")} number from {least} to {most}"), .. Choices]
        : Choices);

    internal string Checked(string value)
    {
        if (Range is not { } range || Choices.Contains(value.Trim(), StringComparer.OrdinalIgnoreCase))
        {
            return Names.Choose(value, Choices, choice => choice, $"parameter {Name}");
        }

        return double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && number >= range.Least && number <= range.Most && (!IsWhole || double.IsInteger(number))
            ? value
            : throw InputException.At($"parameter {Name}", $"\"{value}\" is not allowed. Use {Allowed}.");
    }
}
