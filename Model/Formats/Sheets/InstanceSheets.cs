using OrleansSched.Model.Sheets;

namespace OrleansSched.Model;

/// <summary>Writes an instance as sheets that <see cref="InstanceFile"/> reads back without loss.</summary>
public static class InstanceSheets
{
    /// <summary>Writes an .xlsx workbook.</summary>
    /// <exception cref="InputException">The instance is faulty.</exception>
    public static void WriteWorkbook(Instance instance, Stream stream) => WriteWorkbook(Pages(instance), stream);

    /// <summary>Writes a CSV file for each sheet into a folder, which is made if need be.</summary>
    /// <exception cref="InputException">The instance is faulty, or the folder already holds a CSV file.</exception>
    public static void WriteFolder(Instance instance, string folder) => WriteFolder(Pages(instance), folder);

    /// <summary>
    /// Writes an .xlsx workbook to fill in. It has every sheet, with made-up rows that can be solved as they stand.
    /// </summary>
    public static void WriteTemplate(Stream stream) => WriteWorkbook(Template.Pages(hasRoutes: false), stream);

    internal static List<Page> Pages(Instance instance)
    {
        ArgumentNullException.ThrowIfNull(instance);
        InstanceRules.Check(instance);
        var pages = new InstancePages(instance).All();
        Limits.Check(pages.Count, Limits.Sheets, "sheets to write", "Write JSON.");
        foreach (var page in pages.Where(page => page.Name == SheetNames.Steps.Title))
        {
            // The header takes a row.
            Limits.Check(page.Rows.Count(), Limits.SheetRows - 1, "rows of steps to write", "Write JSON.");
        }

        return pages;
    }

    internal static void WriteWorkbook(List<Page> pages, Stream stream)
    {
        var cells = pages.Sum(page => page.Rows.Count() * (long)page.Header.Count);
        Limits.Check(cells, Limits.WrittenCells, "cells for the workbook", "Write JSON, or a folder of CSV files.");
        WorkbookWriter.Write(pages, stream, Cell.Guard);
    }

    internal static void WriteFolder(List<Page> pages, string folder)
    {
        // An older file would be overwritten, or worse, be read as part of the new instance.
        if (CsvFolder.Files(Directory.CreateDirectory(folder).FullName) is [var older, ..])
        {
            throw InputException.At(folder, $"the folder already holds {older.Name}. Choose a new or an empty folder.");
        }

        foreach (var page in pages)
        {
            using var file = File.Create(Path.Combine(folder, $"{page.Name}.csv"));
            CsvPages.Write([page], file);
        }
    }
}
