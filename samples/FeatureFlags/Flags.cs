using System.ComponentModel.DataAnnotations;
using Compiled;

namespace FeatureFlags;

public enum Search
{
    Off,
    Database,
    Index,
}

[ConstraintModel]
public partial record Flags : IValidatableObject
{
    public bool NewCheckout { get; init; }
    public bool Wallets { get; init; }
    public bool OneClickBuy { get; init; }
    public bool LegacyCart { get; init; }
    public bool Recommendations { get; init; }
    public bool Tracking { get; init; }
    public Search Search { get; init; }

    [Range(0, 3, ErrorMessage = "The cluster has room for {2} replicas.")]
    public int IndexReplicas { get; init; }

    [Rule("Wallets are part of the new checkout.")]
    bool WalletsNeedCheckout => Logic.Implies(Wallets, NewCheckout);

    [Rule("One-click buying pays from a wallet.")]
    bool OneClickNeedsWallets => Logic.Implies(OneClickBuy, Wallets);

    [Rule("Exactly one of the two checkouts serves the cart.")]
    bool OneCheckout => NewCheckout != LegacyCart;

    [Rule("Recommendations are built from tracking, and served by the index.")]
    bool RecommendationsNeedData => Logic.Implies(Recommendations, Tracking && Search == Search.Index);

    [Rule("The index has replicas, and nothing else does.")]
    bool Replicas => IndexReplicas > 0 == (Search == Search.Index);
}
