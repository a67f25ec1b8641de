namespace OrleansSched.Model.Sheets;

/// <summary>A folder in which each CSV file stands for a sheet.</summary>
internal static class CsvFolder
{
    public static bool IsCsv(string name) =>
        name.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) || name.EndsWith(".tsv", StringComparison.OrdinalIgnoreCase);

    /// <summary>Its CSV files, without the hidden ones that editors and file managers leave.</summary>
    public static FileInfo[] Files(string folder)
    {
        try
        {
            return
            [
                .. new DirectoryInfo(folder).EnumerateFiles().Where(file => IsCsv(file.Name) && file.Name[0] is not ('.' or '~'))
                    .OrderBy(file => file.Name, StringComparer.Ordinal),
            ];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"the folder cannot be read. {error.Message}", error);
        }
    }
}
