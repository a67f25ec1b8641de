namespace OrleansSched.Search.Core;

/// <summary>An island's place among those that divide the work, by which they aim at different things.</summary>
internal readonly record struct IslandPlace(int Index, int Count);
