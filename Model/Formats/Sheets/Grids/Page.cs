namespace OrleansSched.Model.Sheets;

/// <summary>A sheet to be written.</summary>
/// <param name="Name">Its name, which a workbook may have to shorten.</param>
/// <param name="Header">The headings.</param>
/// <param name="Rows">
/// Each value is null, text, a decimal, a <see cref="DateTime"/>, a <see cref="DateOnly"/> or a <see cref="TimeOnly"/>.
/// </param>
internal sealed record Page(string Name, IReadOnlyList<string> Header, IEnumerable<object?[]> Rows)
{
    /// <summary>The lines above the header.</summary>
    public IReadOnlyList<string> Titles { get; init; } = [];

    /// <summary>
    /// A row for each item. A column without any value is left out, unless its heading is in <paramref name="kept"/>.
    /// </summary>
    public static Page Of<T>(
        string name, IReadOnlyList<T> items, IEnumerable<(string Heading, Func<T, object?> Value)> columns, params string[] kept)
    {
        var used = columns.Where(column => kept.Contains(column.Heading) || items.Any(item => column.Value(item) is not null))
            .ToList();
        return new Page(
            name, [.. used.Select(column => column.Heading)], items.Select(item => used.Select(c => c.Value(item)).ToArray()));
    }
}
