namespace OrleansSched.Model.Sheets;

/// <summary>A worksheet or a CSV file. It is read when it is first needed, so that one that is not used costs nothing.</summary>
/// <param name="name">The worksheet's name, or the file's without its extension.</param>
/// <param name="place">What a message calls it; empty for a lone CSV file.</param>
/// <param name="read">Reads its cells.</param>
internal sealed class Sheet(string name, string place, Func<Grid> read)
{
    private Grid? grid;

    public string Name => name;

    public string Place => place;

    public Grid Grid => grid ??= read();

    public IReadOnlyList<SheetRow> Rows => Grid.Rows;

    /// <summary>A, B, … Z, AA for a column counted from 0.</summary>
    public static string Letters(int column) => (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));

    /// <summary>A sentence about this sheet, or about a place in it.</summary>
    public string Say(string sentence, string within = "") =>
        string.Join(", ", new[] { place, within }.Where(part => part.Length > 0)) is { Length: > 0 } where
            ? $"{where}: {sentence}"
            : sentence;
}

/// <summary>The cells of a sheet.</summary>
/// <param name="Rows">The rows that are not empty.</param>
/// <param name="Separator">What separates the cells of a CSV file; null in a workbook.</param>
internal sealed record Grid(IReadOnlyList<SheetRow> Rows, char? Separator = null);

/// <summary>A row of cells.</summary>
/// <param name="Number">Its number as a spreadsheet shows it, from 1.</param>
/// <param name="Cells">Its cells.</param>
internal sealed record SheetRow(int Number, Cell[] Cells)
{
    public Cell this[int column] => (uint)column < Cells.Length ? Cells[column] : default;

    /// <summary>The columns of the cells that are not empty.</summary>
    public IEnumerable<int> Filled => Enumerable.Range(0, Cells.Length).Where(column => !Cells[column].IsEmpty);
}

/// <summary>Counts the cells of all the sheets of one input against the limit.</summary>
internal sealed class CellBudget
{
    private long spent;

    public void Spend(long cells)
    {
        spent += cells;
        Limits.Check(spent, Limits.Values, "cells or more", "Remove what the plan does not need.");
    }
}
