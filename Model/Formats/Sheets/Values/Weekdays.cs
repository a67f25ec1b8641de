namespace OrleansSched.Model.Sheets;

/// <summary>Days of the week in a cell, both ways: <c>Mon-Fri</c>, <c>Sat, Sun</c>, <c>daily</c>.</summary>
internal static class Weekdays
{
    public static DayOfWeek[] Days(this in Field field)
    {
        var days = new List<DayOfWeek>();
        foreach (var part in field.HasValue() ? field.Parts() : [])
        {
            var text = Spelling.Key(part.Cell.Text) switch
            {
                "daily" or "everyday" or "all" => "mon-sun",
                "weekdays" => "mon-fri",
                "weekend" or "weekends" => "sat-sun",
                _ => Spelling.Lower(part.Cell.Text),
            };
            var ends = text.Split(["-", "–", " to "], StringSplitOptions.None).Select(Named).ToList();
            if (ends is not ([not null] or [not null, not null]))
            {
                field.Fault($"{part.Quoted} names no day. Write the days like Mon-Fri, or Sat, Sun.");
                return [];
            }

            var first = ends[0]!.Value;
            var last = ends[^1]!.Value;
            days.AddRange(Enumerable.Range(0, ((last - first + 7) % 7) + 1).Select(later => After(first, later)));
        }

        return [.. days.Distinct()];
    }

    public static string Text(IReadOnlyList<DayOfWeek> days) =>
        days.Count is > 2 and <= 7 && days.Index().All(day => day.Item == After(days[0], day.Index))
            ? $"{Short(days[0])}-{Short(days[^1])}"
            : string.Join(", ", days.Select(Short));

    private static DayOfWeek? Named(string word) => Spelling.Key(word) is { Length: >= 2 } key
        ? Enum.GetValues<DayOfWeek>().Cast<DayOfWeek?>()
            .FirstOrDefault(day => Names.Of(day!.Value).StartsWith(key, StringComparison.Ordinal))
        : null;

    private static DayOfWeek After(DayOfWeek day, int later) => (DayOfWeek)(((int)day + later) % 7);

    private static string Short(DayOfWeek day) => day.ToString()[..3];
}
