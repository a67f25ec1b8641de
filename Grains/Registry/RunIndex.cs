namespace OrleansSched.Grains;

/// <summary>
/// The id of every run, by its number. It is stored in pages, so that a write stays small however many there are.
/// </summary>
internal sealed class RunIndex(Documents documents)
{
    private const string Kind = "ledger";
    private const int PageSize = 256;

    /// <summary>Sets a line; null strikes it out.</summary>
    public Task Write(long number, string? run) => documents.Update<string?[]>(Kind, Key(number), page =>
    {
        page ??= new string?[PageSize];
        page[number % PageSize] = run;
        return page;
    });

    public async Task<Listing[]> Newest(long before, int limit)
    {
        var found = new List<Listing>();
        var page = (string?[]?)null;
        for (var number = before - 1; number >= 0 && found.Count < limit; number--)
        {
            if (page is null || number % PageSize == PageSize - 1)
            {
                page = await documents.Read<string?[]>(Kind, Key(number));
            }

            if (page?[number % PageSize] is { } run)
            {
                found.Add(new(run, number));
            }
        }

        return [.. found];
    }

    private static string Key(long number) => FormattableString.Invariant($"page/{number / PageSize}");
}
