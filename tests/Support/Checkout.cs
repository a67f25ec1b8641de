namespace OrleansSched.Tests;

/// <summary>The files of the repository, for tests that hold them against the program.</summary>
internal static class Checkout
{
    public static string Root { get; } = Find(new DirectoryInfo(AppContext.BaseDirectory));

    public static string PathOf(string file) => Path.Combine(Root, file);

    private static string Find(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "OrleansSched.sln")) ? folder.FullName : Find(folder.Parent!);
}
