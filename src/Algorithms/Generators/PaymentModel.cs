namespace Coterie.Algorithms.Generators;

public enum PaymentKind
{
    Transfer,
    Card,
    Wire,
}

/// <summary>The accounts below the number of people are people, and the rest are merchants.</summary>
/// <param name="Second">Counted from the start of the first day.</param>
public readonly record struct Payment(int Second, int Payer, int Payee, int Cents, PaymentKind Kind);

/// <summary>
/// Made-up payments, with rings hidden among them.
/// <para>Objective: people pay a few friends in their circle, now and then a stranger, and merchants by their popularity.
/// In the last days, small rings of people from different circles pass large sums around: as a cycle, a fan, layers or a clique.</para>
/// <para>Guarantees: the payments are in order of time, nobody pays their own account, and nobody is in two rings.</para>
/// <para>Cost: about 14 payments for each person, of 20 bytes each.</para>
/// </summary>
public sealed class PaymentModel
{
    public const int LargestRing = 16;

    private const int SmallestRing = 8;
    private const int DaysOfRings = 30;
    private const int SecondsPerDay = 86_400;
    private const int CircleSize = 25;
    private const int FriendsPaid = 3;
    private const int MerchantsPaid = 3;
    private const int LayersOfRing = 4;

    private readonly int _people;
    private readonly int _days;
    private readonly PowerLaw? _popularity;
    private readonly RandomStream _random;
    private readonly List<Payment> _payments = [];

    private PaymentModel(int people, int merchants, int days, long seed)
    {
        _people = people;
        _days = days;
        _popularity = merchants == 0 ? null : new(Exponent: 1, Least: 1, merchants);
        _random = new(seed);
    }

    /// <summary>A list that doubles, and then a sorted copy.</summary>
    public static long EstimateMemory(int people) => 1200L * people;

    /// <param name="rings">At most one for every <see cref="LargestRing"/> people.</param>
    public static (Payment[] Payments, int[][] Rings) Generate(int people, int merchants, int days, int rings, long seed)
    {
        PaymentModel model = new(people, merchants, days, seed);
        foreach (int[] circle in model._random.Permutation(people).Chunk(CircleSize))
        {
            Array.ForEach(circle, person => model.AddDailyLife(person, circle));
        }

        int[][] members = [.. model._random.Permutation(people).Chunk(LargestRing).Take(rings).Select(model.AddRing)];
        return ([.. model._payments.OrderBy(payment => payment.Second)], members);
    }

    /// <summary>Who pays whom, by the members' places.</summary>
    private static IEnumerable<(int Payer, int Payee)> LinksOf(int shape, int size)
    {
        IEnumerable<int> places = Enumerable.Range(0, size);
        IEnumerable<(int Payer, int Payee)> pairs = places.SelectMany(payer => places.Select(payee => (payer, payee)));
        return shape switch
        {
            0 => pairs.Where(pair => pair.Payee == (pair.Payer + 1) % size),

            // The first member pays all but the last, and those pay the last.
            1 => pairs.Where(pair => (pair.Payer == 0) != (pair.Payee == size - 1) && pair.Payer < pair.Payee),
            2 => pairs.Where(pair => pair.Payee * LayersOfRing / size == (pair.Payer * LayersOfRing / size) + 1),
            _ => pairs.Where(pair => pair.Payer < pair.Payee),
        };
    }

    private void AddDailyLife(int person, int[] circle)
    {
        for (int friend = 0; friend < FriendsPaid; friend++)
        {
            Pay(person, circle[_random.Below(circle.Length)], times: 1 + _random.Below(3), Around(60), PaymentKind.Transfer);
        }

        Pay(person, _random.Below(_people), times: _random.Below(2), Around(200), PaymentKind.Transfer);
        for (int merchant = 0; merchant < MerchantsPaid && _popularity is not null; merchant++)
        {
            Pay(person, _people - 1 + _popularity.Draw(_random), times: 1 + _random.Below(4), Around(50), PaymentKind.Card);
        }
    }

    /// <summary>Returns the members, in rising order.</summary>
    private int[] AddRing(int[] candidates, int number)
    {
        int[] members = candidates[..(SmallestRing + _random.Below(LargestRing - SmallestRing + 1))];
        foreach ((int payer, int payee) in LinksOf(shape: number % 4, members.Length))
        {
            Pay(members[payer], members[payee], times: 2 + _random.Below(4), usualSum: 900, PaymentKind.Wire);
        }

        Array.Sort(members);
        return members;
    }

    private void Pay(int payer, int payee, int times, double usualSum, PaymentKind kind)
    {
        int days = kind == PaymentKind.Wire ? Math.Min(_days, DaysOfRings) : _days;
        for (int time = 0; time < times && payer != payee; time++)
        {
            int second = ((_days - days) * SecondsPerDay) + _random.Below(days * SecondsPerDay);
            _payments.Add(new(second, payer, payee, (int)Math.Ceiling(100 * Around(usualSum, spread: 0.3)), kind));
        }
    }

    /// <summary>Nearly log-normal: the sum of three even draws from −1 to 1 has a standard deviation of 1.</summary>
    private double Around(double median, double spread = 1)
    {
        double deviations = (2 * (_random.NextDouble() + _random.NextDouble() + _random.NextDouble())) - 3;
        return median * Math.Exp(spread * deviations);
    }
}
