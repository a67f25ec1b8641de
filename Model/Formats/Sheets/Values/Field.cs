using System.Text.RegularExpressions;

namespace OrleansSched.Model.Sheets;

/// <summary>
/// A cell that knows its place. Whatever reads it gives null for an empty cell, and also for a faulty one, which it records.
/// </summary>
/// <param name="Reading">The pass that gathers its faults.</param>
/// <param name="Sheet">Its sheet.</param>
/// <param name="Row">Its row, from 1.</param>
/// <param name="Column">Its column, from 0; negative if the table has no such column.</param>
/// <param name="Cell">What it holds.</param>
/// <param name="Heading">Its column's heading, or its setting's name.</param>
/// <param name="Unit">The unit that the heading names.</param>
internal readonly partial record struct Field(
    Reading Reading, Sheet Sheet, int Row, int Column, Cell Cell, string? Heading = null, TimeUnit? Unit = null)
{
    /// <summary>The unit that a title gives all the times of its sheet.</summary>
    public TimeUnit? UnitOfSheet { get; init; }

    public bool IsEmpty => Cell.IsEmpty;

    /// <summary>Whether it says that there is nothing, as a dash does.</summary>
    public bool IsNone => Cell.Kind == CellKind.Text
        && (Cell.Text is "-" or "–" or "—" || Spelling.Key(Cell.Text) is "no" or "none" or "na");

    public string Quoted => Spelling.Quote(Cell.Text);

    public string Say(string sentence) => Sheet.Say(
        sentence,
        $"row {Row}"
            + (Column < 0 ? "" : $", column {Sheet.Letters(Column)}")
            + (Heading is null ? "" : $" ({Spelling.Short(Heading)})"));

    public void Fault(string problem, string? cause = null) => Reading.Fault(Say(problem), cause);

    /// <summary>Records a fault, and gives null.</summary>
    public T? Refuse<T>(string problem, string? cause = null)
        where T : struct
    {
        Fault(problem, cause);
        return null;
    }

    /// <summary>This field, after a fault has been recorded if it is empty.</summary>
    public Field Required(string cure)
    {
        if (IsEmpty)
        {
            Fault($"the cell is empty. {cure}");
        }

        return this;
    }

    /// <summary>Whether it holds something, and that is not an error.</summary>
    public bool HasValue()
    {
        if (Cell.Kind == CellKind.Error)
        {
            Fault($"the cell holds {Quoted}. Mend the formula and save the file again, or type the value.");
        }

        return Cell.Kind is not (CellKind.Empty or CellKind.Error);
    }

    public string? Name()
    {
        if (Cell.Text.Length <= Limits.NameLength)
        {
            return HasValue() ? Cell.Text : null;
        }

        Fault($"{Quoted} is longer than the limit of {Limits.NameLength} characters. Shorten it.");
        return null;
    }

    /// <summary>The place of its name among <paramref name="labels"/>, which are those of a <paramref name="what"/>.</summary>
    public int? Among(Labels labels, string what) =>
        Name() is not { } name ? null : labels.Find(name) ?? Refuse<int>($"there is no {what} {Quoted}. {labels.Suggest(name)}");

    public bool? Flag() => !HasValue() ? null : Spelling.Key(Cell.Text) switch
    {
        "yes" or "y" or "true" or "1" or "x" or "ja" or "wahr" or "evet" or "dogru" => true,
        "no" or "n" or "false" or "0" or "nein" or "falsch" or "hayir" or "yanlis" => false,
        _ => IsNone ? false : Refuse<bool>($"{Quoted} is neither yes nor no. Write one of them."),
    };

    public T? Choice<T>()
        where T : struct, Enum
    {
        if (!HasValue())
        {
            return null;
        }

        var key = Spelling.Key(Cell.Text);
        var all = Enum.GetValues<T>();
        return all.Cast<T?>().FirstOrDefault(choice => Spelling.Key(Names.Of(choice!.Value)) == key)
            ?? Refuse<T>($"{Quoted} is not known. {Names.Suggest(Cell.Text, all.Select(Names.Of))}");
    }

    /// <summary>The items of a list. Among numbers a comma separates only with a space after it.</summary>
    public Field[] Parts(bool areNumbers = false)
    {
        if (Cell.Kind != CellKind.Text)
        {
            return [this];
        }

        var whole = this;
        var texts = (areNumbers ? BetweenNumbers() : BetweenWords()).Split(Cell.Text);
        Reading.CountListItems(texts.Length);
        return [.. texts.Select(part => whole with { Cell = Cell.Of(part) }).Where(part => !part.IsEmpty)];
    }

    /// <summary>The one reading of this value that stands; with a note if it had others.</summary>
    /// <param name="habit">The sheet's way of writing.</param>
    /// <param name="readings">What the value is in each way that can read it.</param>
    /// <param name="usual">The way that is all but certain in a file like this, if there is one.</param>
    /// <param name="option">The option that names the way.</param>
    /// <param name="show">A value for a message.</param>
    public T? Settle<TWay, T>(
        Habit<TWay> habit, List<(TWay Way, T Value)> readings, TWay? usual, string option, Func<T, string> show)
        where TWay : struct, Enum
        where T : struct
    {
        var standing = habit.Settle(readings, out var isInferred);
        var cause = $"{Sheet.Place} {option}";
        var isAssumed = standing.Count > 1 && usual is { } way && habit.Allows(way);
        standing = isAssumed ? standing.FindAll(reading => reading.Way.Equals(usual)) : standing;
        if (standing is not [var (chosen, value)])
        {
            var ways = standing.Select(reading => $"{show(reading.Value)} ({option} {Names.Of(reading.Way)})");
            return standing.Count == 0
                ? Refuse<T>($"{Quoted} does not agree with {option} {Names.Of(habit.Given!.Value)}. Mend the one or the other.")
                : Refuse<T>($"{Quoted} is ambiguous: {string.Join(" or ", ways)}. Give the option that is right.", cause);
        }

        if (isInferred || isAssumed)
        {
            var reason = isInferred ? "as the sheet's other values show" : "as is usual";
            Reading.Note(Say($"{Quoted} is read as {show(value)} ({option} {Names.Of(chosen)}), {reason}."), cause);
        }

        return value;
    }

    [GeneratedRegex(@"[;|]|,\s")]
    private static partial Regex BetweenNumbers();

    [GeneratedRegex("[;|,]")]
    private static partial Regex BetweenWords();
}
