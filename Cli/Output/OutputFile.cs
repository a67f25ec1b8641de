using System.Diagnostics.CodeAnalysis;

namespace OrleansSched.Cli;

/// <summary>
/// Where <c>--out</c> points. A file is written beside its place and then moved there, so a failed write leaves an older one
/// whole. A pipe or a device is written directly, because it must not be replaced.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "Writing closes the pipe, and so does the end of the process.")]
internal sealed class OutputFile
{
    private static readonly string[] UnwrittenSpreadsheets = [".xls", ".xlsm", ".xlsb", ".ods"];

    private readonly string given;
    private readonly string path;
    private FileStream? direct;

    private OutputFile(string given)
    {
        this.given = given;
        path = IsStandardOutput || IsDevice(given) ? given : Resolve(given);
    }

    public bool IsStandardOutput => given is "-" or "/dev/stdout" or "/dev/fd/1" or "/proc/self/fd/1";

    public bool IsWorkbook => Has(".xlsx");

    public bool IsCsv => Has(".csv");

    /// <summary>Finds out now, before any long work, whether the file can be written.</summary>
    /// <exception cref="InputException">It cannot, or it is one of the <paramref name="inputs"/>.</exception>
    public static OutputFile Prepare(string path, params string[] inputs) => Prepare(("--out", path), inputs);

    /// <summary>The same for another option.</summary>
    public static OutputFile Prepare((string Option, string Path) given, params string[] inputs)
    {
        var (option, path) = given;
        InputException Fault(string problem) => InputException.At($"{option} {path}", $"{problem}");
        try
        {
            var file = new OutputFile(path);
            if (file.IsStandardOutput)
            {
                return file;
            }

            if (UnwrittenSpreadsheets.Any(file.Has))
            {
                throw Fault("this kind of spreadsheet is not written. Name an .xlsx or .csv file.");
            }

            if (Directory.Exists(file.path) || Path.EndsInDirectorySeparator(path))
            {
                throw Fault("this is a folder. Name a file in it.");
            }

            if (inputs.Any(input => File.Exists(input) && Resolve(input) == file.path))
            {
                throw Fault("this is the input file, which would be lost. Choose another name.");
            }

            if (file.IsCsv && inputs.Any(input => Directory.Exists(input) && Resolve(input) == Path.GetDirectoryName(file.path)))
            {
                throw Fault("the CSV files of this folder are the input. Choose another folder.");
            }

            if (File.Exists(path) && file.OpensDirectly())
            {
                return file;
            }

            File.Create(file.Temporary(), 1, FileOptions.DeleteOnClose).Dispose();
            return file;
        }
        catch (DirectoryNotFoundException)
        {
            throw Fault("its folder does not exist. Create the folder, or choose another path.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Fault($"it cannot be written. Choose another path. ({error.Message})");
        }
    }

    public bool IsSameAs(OutputFile other) => path == other.path || (IsStandardOutput && other.IsStandardOutput);

    /// <exception cref="IOException">The write failed.</exception>
    public void Write(Action<Stream> content)
    {
        if (IsStandardOutput || direct is not null)
        {
            using var open = direct ?? Console.OpenStandardOutput();
            content(open);
            return;
        }

        var temporary = Temporary();
        try
        {
            using (var stream = File.Create(temporary))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(path))
                {
                    File.SetUnixFileMode(temporary, File.GetUnixFileMode(path));
                }

                content(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            throw new IOException($"{given} could not be written, and is unchanged. {error.Message}", error);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    /// <summary>Such as <c>/dev/null</c> or a shell's <c>/dev/fd/63</c>, which must not be replaced.</summary>
    private static bool IsDevice(string path) =>
        path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal)
            && File.Exists(path);

    private static string Resolve(string path) =>
        new FileInfo(path) is { LinkTarget: not null } link
            ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
            : Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    private bool Has(string extension) => given.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Opens what is there, and keeps it open unless it is an ordinary file. A named pipe waits here for its reader, as it does
    /// in a shell, and closing it would tell the reader that nothing more comes.
    /// </summary>
    private bool OpensDirectly()
    {
        try
        {
            direct = new FileStream(given, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        }
        catch (FileNotFoundException)
        {
            // A link to a file that is still to be made.
            return false;
        }

        if (direct.CanSeek && !IsDevice(path))
        {
            direct.Dispose();
            direct = null;
        }

        return direct is not null;
    }

    private string Temporary() => Path.Combine(Path.GetDirectoryName(path)!, $".osched-{Guid.NewGuid():N}.tmp");
}
