using System.Reflection;
using System.Security.Cryptography;
using System.Text.Json;

namespace OrleansSched.Cli;

/// <summary>
/// The results of a comparison's runs, one file each. A file's name ends in a hash of the instance, the options and the
/// release, so a result is reused only for the very same run.
/// </summary>
internal sealed class RunFolder
{
    /// <summary>So much of an instance's name goes into a file's, which leaves room for the rest on any file system.</summary>
    private const int LongestName = 60;

    private static readonly string? Release =
        typeof(RunFolder).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion;

    private readonly Dictionary<Instance, string> fingerprints = new(ReferenceEqualityComparer.Instance);
    private readonly List<string> files = [];

    /// <exception cref="InputException">The folder cannot be written.</exception>
    public RunFolder(string path)
    {
        try
        {
            Location = Directory.CreateDirectory(path).FullName;
            File.Create(Path.Combine(Location, $".{Guid.NewGuid():N}"), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw InputException.At(path, $"the runs cannot be kept here. Name another folder with --runs. ({error.Message})");
        }
    }

    public string Location { get; }

    /// <summary>The result in a file; null if there is none, or if it is damaged and must be made again.</summary>
    public static Result? Find(string path)
    {
        try
        {
            return File.Exists(path) ? ResultJson.Load(path) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    public static void Keep(string path, Result result)
    {
        // Another comparison may have discarded the folder while it was empty.
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        OutputFile.Prepare(path).Write(stream => ResultJson.Write(result, stream));
    }

    public string PathOf(Instance instance, SolveOptions options)
    {
        var hash =
            SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(new { Release, Instance = Fingerprint(instance), options }));
        var name = string.Concat(instance.Name.Take(LongestName).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '-'));
        var run = $"{options.Algorithm}_{options.Seed}_{Convert.ToHexStringLower(hash, 0, 8)}";
        files.Add(Path.Combine(Location, $"{name.TrimStart('-')}_{run}.json"));
        return files[^1];
    }

    /// <summary>Deletes this comparison's files, and the folder if it holds no others.</summary>
    public void Discard()
    {
        files.ForEach(File.Delete);
        if (!Directory.EnumerateFileSystemEntries(Location).Any())
        {
            Directory.Delete(Location);
        }
    }

    private string Fingerprint(Instance instance)
    {
        if (!fingerprints.TryGetValue(instance, out var fingerprint))
        {
            fingerprint = Convert.ToHexString(SHA256.HashData(InstanceJsonWriter.ToBytes(instance)));
            fingerprints[instance] = fingerprint;
        }

        return fingerprint;
    }
}
