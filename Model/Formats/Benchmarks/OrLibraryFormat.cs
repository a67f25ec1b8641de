namespace OrleansSched.Model;

/// <summary>
/// OR-Library's weighted tardiness: no header, and 125 instances of n times, n weights and n due dates.
/// Named with <c>--format</c>, a file may also hold just one.
/// </summary>
internal sealed class OrLibraryFormat : IBenchmarkFormat
{
    private const int InstancesInSet = 125;

    public string Name => "orlib-wt";

    /// <summary>A Taillard file can have such a count too, but its second line is not as long as its first.</summary>
    public static bool IsWholeSet(Words text) => HasWholeSet(text) && text.NumbersOnLine(0) == text.NumbersOnLine(1);

    public bool Recognises(Words text) => HasWholeSet(text);

    public IReadOnlyList<Instance> Read(Words text)
    {
        var numbers = text.CountNumbers();
        var instances = HasWholeSet(text) ? InstancesInSet : 1;
        return numbers > 0 && numbers % 3 == 0
            ? [.. Enumerable.Range(0, instances).Select(_ => BenchmarkParts.WeightedTardiness(text, numbers / 3 / instances))]
            : throw new InputException("an OR-Library file holds only numbers, three for each job. Check that it is whole.");
    }

    private static bool HasWholeSet(Words text)
    {
        var numbers = text.CountNumbers();
        return numbers > 0 && numbers % (3 * InstancesInSet) == 0;
    }
}
