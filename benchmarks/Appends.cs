using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json;
using static Coterie.Benchmarks.Bench;

namespace Coterie.Benchmarks;

/// <summary>Appends to a graph whose window holds five million payments.</summary>
internal static class Appends
{
    private const int Window = 5_000_000;
    private const int Batch = 10_000;
    private const int Callers = 16;
    private const int Searches = 200;

    private static readonly TimeSpan Stretch = TimeSpan.FromSeconds(20);

    [Part("appends")]
    public static async Task MeasureSpeedAsync()
    {
        Header("Merchants", "Appends", "Rows a second", "Beside single searches", "Their rate", "Beside batches of 200", "Their rate");
        foreach (bool hasHubs in new[] { false, true })
        {
            using Server server = await Server.StartAsync();
            PaymentStream payments = new(hasHubs);
            await ImportAsync(server, payments);
            await AppendAsync(server, payments.Next(Batch));
            Dictionary<int, double> undisturbed = [];
            foreach (int seeds in new[] { 1, Searches, 1, Searches })
            {
                // The second round replaces the first, which warms the server up.
                undisturbed[seeds] = await RateOfSearchesAsync(server, seeds, Task.Delay(Stretch / 4));
            }

            foreach ((int callers, int rows, int aim) in new[] { (1, Batch, 100_000), (Callers, 1, 500) })
            {
                double alone = await RateOfAppendsAsync(server, payments, callers, rows, double.PositiveInfinity);
                List<string> cells = [hasHubs ? "30" : "none", $"{callers} × {rows:N0}", $"{alone:N0}"];
                foreach ((int seeds, double usual) in undisturbed)
                {
                    Task<double> appending = RateOfAppendsAsync(server, payments, callers, rows, aim);
                    double searching = await RateOfSearchesAsync(server, seeds, appending);
                    cells.AddRange($"{await appending:N0}", $"{searching / usual:P0} of {usual:N0}");
                }

                Row([.. cells]);
            }
        }
    }

    [Part("append-growth")]
    public static async Task MeasureGrowthAsync()
    {
        using Server server = await Server.StartAsync("--keep-versions", "10");
        PaymentStream payments = new(hasHubs: true);
        await ImportAsync(server, payments);
        Header("Windows", "Rows a second", "Median memory in the last window", "Collected store");
        for (int window = 2; window <= 10; window++)
        {
            List<double> megabytes = [];
            double seconds = await TimeAsync(1, async () =>
            {
                while (megabytes.Count < Window / Batch)
                {
                    await AppendAsync(server, payments.Next(Batch));
                    megabytes.Add(server.Megabytes);
                }
            });
            if (window is 2 or 10)
            {
                // Leases run out, and the collector comes round.
                await Task.Delay(TimeSpan.FromSeconds(80));
                double stored = await server.MeasureUsedStoreAsync();
                Row($"{window}", $"{Window / seconds:N0}", $"{Median(megabytes):N0} MB", $"{stored / 1e6:N0} MB");
            }
        }
    }

    private static async Task ImportAsync(Server server, PaymentStream payments)
    {
        string file = Scratch("events.csv");
        await File.WriteAllBytesAsync(file, payments.Next(Window));
        await server.ImportAsync("pay", file, "--weight-column", "amount", "--time-column", "time", "--window", $"{Window}s");
    }

    private static async Task AppendAsync(Server server, byte[] table)
    {
        using HttpResponseMessage response = await Server.Http.PostAsync($"{server.Url}/v1/graphs/pay/append", new ByteArrayContent(table));
        if (!response.IsSuccessStatusCode)
        {
            throw new InvalidOperationException(await response.Content.ReadAsStringAsync());
        }
    }

    /// <param name="aim">The callers pause when they are ahead of this many rows a second.</param>
    private static async Task<double> RateOfAppendsAsync(Server server, PaymentStream payments, int callers, int rows, double aim)
    {
        Stopwatch clock = Stopwatch.StartNew();
        long appended = 0;
        await Task.WhenAll(Enumerable.Range(0, callers).Select(async _ =>
        {
            byte[] table = payments.Next(rows);
            while (clock.Elapsed < Stretch)
            {
                double lead = ((Interlocked.Read(ref appended) - (callers * rows)) / aim) - clock.Elapsed.TotalSeconds;
                await Task.Delay(TimeSpan.FromSeconds(Math.Max(0, lead)));

                // The next table is made up while the server works.
                Task appending = AppendAsync(server, table);
                table = await Task.Run(() => payments.Next(rows));
                await appending;
                Interlocked.Add(ref appended, rows);
            }
        }));
        return appended / clock.Elapsed.TotalSeconds;
    }

    /// <summary>One caller asks for so many <c>auto</c> searches of the latest version at a time.</summary>
    private static async Task<double> RateOfSearchesAsync(Server server, int seeds, Task until)
    {
        Stopwatch clock = Stopwatch.StartNew();
        long answered = 0;
        while (!until.IsCompleted)
        {
            string[][] queries = [.. Enumerable.Range(0, seeds).Select(_ => new[] { $"A{Random.Shared.Next(PaymentStream.People)}" })];
            using StringContent body = new(JsonSerializer.Serialize(new { queries }));
            using HttpResponseMessage response = await Server.Http.PostAsync($"{server.Url}/v1/graphs/pay/local/batch", body);
            response.EnsureSuccessStatusCode();
            answered += seeds;
        }

        return answered / clock.Elapsed.TotalSeconds;
    }

    /// <summary>One a second: a tenth to a stranger, with hubs a fifth to a merchant, and the rest in a circle of 25.</summary>
    private sealed class PaymentStream(bool hasHubs)
    {
        public const int People = 250_000;

        private readonly Random _random = new(1);
        private DateTime _time = new(2026, 1, 1);

        public byte[] Next(int rows)
        {
            StringBuilder table = new("time,payer,payee,amount\n");
            lock (_random)
            {
                for (int row = 0; row < rows; row++)
                {
                    _time = _time.AddSeconds(1);
                    int payer = _random.Next(People);
                    double amount = _random.Next(1, 20_000) / 100.0;
                    table.Append(CultureInfo.InvariantCulture, $"{_time:s},A{payer},{DrawPayee(payer)},{amount}\n");
                }
            }

            return Encoding.UTF8.GetBytes(table.ToString());
        }

        private string DrawPayee(int payer) => _random.Next(10) switch
        {
            0 => $"A{_random.Next(People)}",
            1 or 2 when hasHubs => $"M{(int)Math.Pow(31, _random.NextDouble())}",
            _ => $"A{(payer / 25 * 25) + _random.Next(25)}",
        };
    }
}
