// Prints: True True
var random = new Random(1);
int[] holes = [.. Enumerable.Range(0, 400).Select(_ => random.Next(1000000)).Distinct()];
string choices = string.Join(",", holes.Select(hole => $"{{\"variable\":\"Id\",\"notIn\":[{hole}]}}"));
Space<Ticket> space = Ticket.All.Restore($"{{\"format\":1,\"choices\":[{choices}]}}");
Console.WriteLine(space.TrySolve(out Ticket? ticket) && !holes.Contains(ticket.Id));
Console.WriteLine(space.Count() == 1000001L * 1000002 / 2 - holes.Sum(hole => 1000001L - hole));

[ConstraintModel]
public partial record Ticket([Range(0, 1000000)] int Id, [Range(0, 1000000)] int Max) { [Rule] bool R => Id <= Max; }
