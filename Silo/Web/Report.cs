using System.IO.Compression;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using OrleansSched.Model;

namespace OrleansSched.Silo;

/// <summary>The explorer as one HTML file: the page's own modules as data URLs, and the timed schedules compressed.</summary>
internal static partial class Report
{
    /// <summary>With the modules and the front, this keeps a report under the 10 MB that mail servers commonly allow.</summary>
    private const int ScheduleBytes = 6_000_000;

    private const string MainModule = "report/main.js";

    public static void Write(ResultViewModel viewModel, Stream stream)
    {
        var modules = new SortedDictionary<string, string>(StringComparer.Ordinal);
        Gather(MainModule, modules);
        modules.Remove(Specifier(MainModule), out var main);
        var imports = ResultViewModel.Json(new { imports = modules });
        var licences = Assets.Page.Paths.Where(path => path.EndsWith(".txt", StringComparison.Ordinal))
            .Select(path => $"{Path.GetFileName(path)}\n\n{Assets.Page.Text(path)}");
        var data = ResultViewModel.Json(new { front = viewModel.Front(), schedules = Schedules(viewModel) });
        var parts = new Dictionary<string, string>
        {
            ["icon"] = DataUrl("image/svg+xml", Assets.Page.Text("icon.svg")),
            ["style"] = Assets.Page.Text("page.css"),
            ["licences"] = WebUtility.HtmlEncode(string.Join("\n\n", licences)),
            ["data"] = Encoding.UTF8.GetString(data),
            ["imports"] = Encoding.UTF8.GetString(imports),
            ["hash"] = Convert.ToBase64String(SHA256.HashData(imports)),
            ["main"] = main!,
        };

        // One pass, so that users' text is never searched for placeholders.
        var html = Placeholder().Replace(Assets.Page.Text("report/report.html"), match => parts[match.Groups[1].Value]);
        stream.Write(Encoding.UTF8.GetBytes(html));
    }

    /// <summary>The recommended schedule, and as many others as fit, spread evenly from each objective's best.</summary>
    private static SortedDictionary<int, byte[]> Schedules(ResultViewModel viewModel)
    {
        var front = viewModel.Solutions;
        var recommended = viewModel.Result.Recommended;
        var indices = front.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var packed = new Dictionary<int, byte[]>();

        // A smaller spread is part of a larger one, so a second round packs nothing anew.
        var count = (int)(ScheduleBytes / InBase64(Packed(recommended)));
        while (true)
        {
            var chosen = Thinning.Evenly(front, Math.Max(0, count - 1)).Select(solution => indices[solution]).Append(recommended);
            var schedules = new SortedDictionary<int, byte[]>(chosen.Distinct().ToDictionary(index => index, Packed));
            var size = schedules.Values.Sum(InBase64);
            if (size <= ScheduleBytes || schedules.Count == 1)
            {
                return schedules;
            }

            count = (int)(schedules.Count * (long)ScheduleBytes / size);
        }

        byte[] Packed(int index)
        {
            if (!packed.TryGetValue(index, out var bytes))
            {
                bytes = Pack(viewModel, index);
                packed[index] = bytes;
            }

            return bytes;
        }

        static long InBase64(byte[] bytes) => (bytes.Length + 2L) / 3 * 4;
    }

    private static byte[] Pack(ResultViewModel viewModel, int index)
    {
        using var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, CompressionLevel.Optimal))
        {
            gzip.Write(ResultViewModel.Json(viewModel.Schedule(index)));
        }

        return bytes.ToArray();
    }

    /// <summary>A module in a data URL has no place to be relative to, so its imports become names of the import map.</summary>
    private static void Gather(string path, SortedDictionary<string, string> modules)
    {
        if (modules.TryAdd(Specifier(path), ""))
        {
            var source = RelativeImport().Replace(Assets.Page.Text(path), match =>
            {
                var imported = new Uri(new Uri($"file:///{path}"), match.Groups[1].Value).AbsolutePath[1..];
                Gather(imported, modules);
                return $"from \"{Specifier(imported)}\";";
            });
            modules[Specifier(path)] = DataUrl("text/javascript", source);
        }
    }

    private static string Specifier(string path) => $"page/{path}";

    private static string DataUrl(string type, string text) =>
        $"data:{type};charset=utf-8;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(text))}";

    [GeneratedRegex("""from "(\.\.?/[^"]+)";""")]
    private static partial Regex RelativeImport();

    [GeneratedRegex(@"\{\{(\w+)\}\}")]
    private static partial Regex Placeholder();
}
