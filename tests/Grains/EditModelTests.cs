namespace Coterie.Tests.Grains;

/// <summary>
/// Random edits, imports, merges, collections and restarts against a plain graph, while writes fail just before or just
/// after they land.
/// </summary>
public class EditModelTests
{
    private const int KeptVersions = 6;

    [Theory]
    [InlineData(1, 1, 1 << 20, false)]
    [InlineData(2, 2, 0, true)]
    [InlineData(3, 1, 4000, true)]
    public async Task Every_kept_version_matches_and_no_acknowledged_edit_is_lost_or_applied_twice(
        int seed, short silos, int cacheSize, bool weighted)
    {
        TestClock clock = new();
        EngineSettings settings = new() { KeepVersions = KeptVersions, SmallestMerge = 800, CacheSize = cacheSize, Time = clock };
        using WatchedStorage storage = new();
        Trial trial = new(new(seed), storage, weighted);
        for (int life = 0; life < 3; life++)
        {
            await using Cluster cluster = await Cluster.StartAsync(silos, settings, storage);
            storage.AroundChange = trial.AroundChange;
            for (int step = 0; step < 40; step++)
            {
                await trial.CheckAsync(cluster.Client);
                await trial.ChangeAsync(cluster.Client);
                clock.Advance(EngineSettings.LeaseTerm / 2);
            }

            // As in a crash, whatever is under way stays half done.
            await trial.CrashAsync(cluster.Client);
        }

        storage.AroundChange = _ => Task.CompletedTask;
        await using Cluster last = await Cluster.StartAsync(1, settings, storage);
        await trial.ChangeAsync(last.Client);
        await trial.CheckAsync(last.Client);
        Assert.True(
            trial.Faults > 20 && trial.Bases > trial.Imports + 3,
            $"{trial.Faults} faults, {trial.Bases} bases and {trial.Imports} imports");
        await last.Client.DeleteGraphAsync("g");
        await clock.RunUntilAsync(() => storage.CountBlocks() == 0, "no block is left");
    }

    private sealed class Trial(Random random, WatchedStorage storage, bool weighted)
    {
        private readonly List<ModelGraph> _versions = [new()];
        private readonly System.Collections.Concurrent.ConcurrentDictionary<string, bool> _manifests = [];
        private (GraphEdit Edit, string Key)? _unanswered;
        private int _untilFault;
        private int _faults;

        public int Faults => _faults;

        public int Bases => _manifests.Count;

        public int Imports { get; private set; }

        public Task AroundChange(string key)
        {
            if (key.Contains("/manifest/"))
            {
                _manifests.TryAdd(key, true);
            }

            if (Interlocked.Decrement(ref _untilFault) == 0)
            {
                Interlocked.Increment(ref _faults);
                throw new IOException("A fault.");
            }

            return Task.CompletedTask;
        }

        public async Task ChangeAsync(CoterieClient client)
        {
            _untilFault = random.Next(1, 16);
            if (_unanswered is null && (_versions.Count == 1 || random.Next(25) == 0))
            {
                Imports++;
                string name = $"import {Imports}";
                ModelGraph whole = new ModelGraph().After(RandomEdit(60));
                _versions.Add(whole);
                Graph imported = await RepeatAsync(() =>
                    client.ImportAsync("g", Files.Stream(whole.ToString()), new() { Unweighted = !weighted }, null, name));
                Assert.Equal(_versions.Count - 1, imported.Info.Version);
                return;
            }

            GraphInfo before = (await RepeatAsync(() => client.GetGraphAsync("g", _versions.Count - 1))).Info;
            (GraphEdit edit, string key) = _unanswered ?? (RandomEdit(random.Next(12)), $"edit {_versions.Count}");
            _unanswered = null;
            _versions.Add(_versions[^1].After(edit));
            for (int repeat = 0; repeat < 2; repeat++)
            {
                Assert.Equal(
                    _versions.Count - 1,
                    (await RepeatAsync(() => client.EditAsync("g", edit, key, Precondition.IsLatest(before)))).Info.Version);
            }

            Task stale = RepeatAsync(() => client.EditAsync("g", edit, null, Precondition.IsLatest(before)));
            Assert.Equal(ErrorCodes.GraphChanged, (await Assert.ThrowsAsync<CoterieException>(() => stale)).Code);
        }

        /// <summary>Sends an edit while the store goes away for good. Whether it has landed is unknown until it is sent again.</summary>
        public async Task CrashAsync(CoterieClient client)
        {
            GraphEdit edit = RandomEdit(5);
            string key = $"edit {_versions.Count}";
            _unanswered = (edit, key);
            int left = random.Next(1, 8);
            storage.AroundChange = _ => Interlocked.Decrement(ref left) <= 0 ? throw new IOException("The end.") : Task.CompletedTask;
            Exception? failure = await Record.ExceptionAsync(() => client.EditAsync("g", edit, key));
            Assert.True(failure is null or CoterieException { Code: ErrorCodes.Unavailable });
        }

        public async Task CheckAsync(CoterieClient client)
        {
            if (_versions.Count == 1 || _unanswered is not null)
            {
                return;
            }

            IReadOnlyList<GraphInfo> kept = await RepeatAsync(() => client.ListVersionsAsync("g"));
            Assert.Equal(Enumerable.Range(1, _versions.Count - 1).TakeLast(KeptVersions), kept.Select(info => info.Version));
            foreach (GraphInfo info in kept)
            {
                ModelGraph expected = _versions[info.Version];
                Graph graph = await client.GetGraphAsync("g", info.Version);
                Assert.Equal(expected.ToString(), (await ModelGraph.ReadAsync(graph)).ToString());
                int[] degrees = [.. expected.Vertices.Select(name =>
                    expected.Edges.Keys.Count(ends => ends.Item1 == name || ends.Item2 == name))];
                Assert.Equal(
                    (degrees.Length, degrees.Sum() / 2, degrees.DefaultIfEmpty().Max(), degrees.Count(degree => degree == 0)),
                    (info.Vertices, (int)info.Edges, info.Degrees.Max, info.Degrees.Isolated));
                if (expected.Edges.Count > 0)
                {
                    // A search reads names, rows, strengths and sums by another way than an export does.
                    PlainGraph plain = PlainGraph.Read(expected.ToString());
                    SearchResult found =
                        await graph.FindCommunityAsync(expected.Vertices.ElementAt(random.Next(degrees.Length)), new PageRank());
                    Assert.Equal(plain.Conductance([.. found.Members.Select(name => plain[name])]) ?? -1, found.Conductance ?? -1, 1e-9);
                }
            }
        }

        private static async Task<T> RepeatAsync<T>(Func<Task<T>> call)
        {
            try
            {
                return await call();
            }
            catch (CoterieException error) when (error.Code == ErrorCodes.Unavailable)
            {
                return await call();
            }
        }

        private GraphEdit RandomEdit(int size) => new()
        {
            AddEdges = [.. Some(size, () => new Edge(RandomName(), RandomName(), weighted ? random.Next(9) / 4.0 : 1))],
            RemoveEdges =
            [
                .. _versions[^1].Edges.Keys.Where(_ => random.Next(20) == 0).Select(ends => new Edge(ends.Item2, ends.Item1)),
                .. Some(random.Next(2), () => new Edge(RandomName(), RandomName())),
            ],
            AddVertices = [.. Some(random.Next(2), RandomName)],
            RemoveVertices = [.. Some(random.Next(3), RandomName)],
        };

        private static IEnumerable<T> Some<T>(int count, Func<T> make) => Enumerable.Range(0, count).Select(_ => make());

        private string RandomName() => new[] { "", "0", "-", "v", "é" }[random.Next(5)] + random.Next(1, 12);
    }
}
