using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace OrleansSched.Model;

/// <summary>Reads a setup table, which can hold millions of entries, from JSON.</summary>
internal static class SetupTableJson
{
    /// <summary>Any number with so many digits fits 64 bits.</summary>
    private const int MostDigits = 18;

    private static readonly SearchValues<byte> WholeNumberText = SearchValues.Create("0123456789[], \t\r\n"u8);

    public static SetupTable Read(JsonPlace table)
    {
        var rows = table.List(row => row);
        foreach (var row in rows.Where(row => !row.IsList || row.Element.GetArrayLength() != rows.Length))
        {
            throw InputException.At(
                row.Path,
                $"the row has {row.List(entry => entry).Length} entries, and the table has {rows.Length} rows.",
                "Give it a row and a column for each job, or each family.");
        }

        if (WholeNumbers(JsonMarshal.GetRawUtf8Value(table.Element), rows.Length) is { } units)
        {
            return new SetupTable(rows.Length, units);
        }

        try
        {
            // A table can hold millions of entries, so a path is built only for a faulty one.
            JsonElement.ArrayEnumerator cells = default;
            return SetupTable.CreateWithForbidden(rows.Length, (from, to) =>
            {
                cells = to == 0 ? rows[from].Element.EnumerateArray() : cells;
                cells.MoveNext();
                var cell = cells.Current;
                return cell.ValueKind == JsonValueKind.Null ? null
                    : cell.ValueKind == JsonValueKind.Number && cell.TryGetInt64(out var whole) ? whole
                    : cell.ValueKind == JsonValueKind.Number && cell.TryGetDecimal(out var time) ? time
                    : rows[from].List(entry => entry)[to].Number();
            });
        }
        catch (OverflowException)
        {
            throw table.Fault($"the times are too large, or have too many decimals, for exact arithmetic. Round them.");
        }
    }

    /// <summary>
    /// The entries of a well-formed square table, if it holds nothing but short whole numbers: the usual and bulky case.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long[]? WholeNumbers(ReadOnlySpan<byte> json, int size)
    {
        if (json.ContainsAnyExcept(WholeNumberText) || json.Count((byte)'[') != size + 1)
        {
            return null;
        }

        var units = GC.AllocateUninitializedArray<long>(size * size);
        var count = 0;
        var digits = 0;
        var value = 0L;
        foreach (var letter in json)
        {
            if (char.IsAsciiDigit((char)letter))
            {
                digits++;
                value = (10 * value) + letter - '0';
            }
            else if (digits > MostDigits)
            {
                return null;
            }
            else if (digits > 0)
            {
                units[count++] = value;
                digits = 0;
                value = 0;
            }
        }

        return units;
    }
}
