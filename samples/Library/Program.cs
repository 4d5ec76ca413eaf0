using Coterie;

await using CoterieEngine coterie = new();
Edge[] edges = [new("a", "b"), new("b", "c"), new("c", "a"), new("c", "x"), new("x", "y"), new("y", "z"), new("z", "x")];
Graph graph = await coterie.ImportAsync("friends", edges);
SearchResult found = await graph.FindCommunityAsync("a");
Console.WriteLine($"a belongs with {string.Join(", ", found.Members)}");
JobResult all = await graph.DetectAsync(new Leiden());
Console.WriteLine($"{all.Communities.Count} communities, modularity {all.Modularity:F3}");
