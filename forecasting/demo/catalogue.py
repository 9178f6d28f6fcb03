"""The range of the simulated grocer. Every supplier and brand is made up."""

from typing import NamedTuple

import pandas as pd


class Supplier(NamedTuple):
    name: str
    order_days: str
    lead_days: int
    min_order_value: float


class Category(NamedTuple):
    name: str
    supplier: Supplier
    brands: str
    margin: float  # share of the price
    weekend: float  # how strongly Friday and Saturday stand out
    promoted: float  # promotions per item and year


class Goods(NamedTuple):
    """Items that differ only in what fills the braces of `name`."""

    name: str
    variants: str
    price: float
    daily: float  # usual sales of one variant
    pack: int  # 0 for goods sold by weight
    shelf_life_days: int
    per_degree: float = 0.0  # change in log demand for each degree above the year's mean
    festive: float = 0.0  # rise in log demand just before Christmas


BAKERY = Supplier("Make-Believe Bakery", "Mon Tue Wed Thu Fri Sat Sun", 1, 0)
DAIRY = Supplier("Daydream Dairy", "Mon Wed Fri", 1, 120)
FARM = Supplier("Fable Farm Produce", "Tue Thu Sun", 1, 100)
BUTCHER = Supplier("Tall Tale Meats", "Wed Sat", 2, 150)
WHOLESALER = Supplier("Imaginary Wholesale", "Mon Thu", 2, 400)
DRINKS = Supplier("Mirage Drinks", "Tue Sun", 3, 250)
HOME = Supplier("Never-Never Home Goods", "Fri", 4, 200)
SUPPLIERS = (BAKERY, DAIRY, FARM, BUTCHER, WHOLESALER, DRINKS, HOME)

RANGE = {
    Category("Bakery", BAKERY, "Make-Believe", 0.55, 1.2, 0): [
        Goods("{} Loaf", "White, Wholemeal, Sourdough, Seeded, Rye", 2.4, 9, 1, 1),
        Goods("{} Croissant", "Butter, Almond, Chocolate", 1.3, 12, 1, 1),
        Goods("{} Roll", "Crusty, Soft, Cheese", 0.55, 16, 1, 1),
        Goods("{} Muffin", "Blueberry, Lemon, Bran", 1.4, 3, 6, 4),
        Goods("{}", "Baguette, Ciabatta, Cinnamon Bun, Scone", 1.2, 6, 1, 1),
        Goods("{} x6", "Bagels, Crumpets, Pitta Breads, Wraps", 1.4, 1.8, 6, 8),
        Goods("{} Cake", "Carrot, Ginger, Fruit", 4.5, 0.8, 4, 10, -0.02, 1.0),
    ],
    Category("Dairy and eggs", DAIRY, "Daydream, Moon Meadow", 0.27, 0.6, 2): [
        Goods("{} Milk 1 L", "Whole, Semi-Skimmed, Skimmed", 1.25, 20, 6, 9),
        Goods("{} Yoghurt 150 g", "Natural, Strawberry, Peach, Cherry, Vanilla, Honey",
               0.85, 4, 12, 18, 0.01),
        Goods("{} Cream 300 ml", "Single, Double, Soured", 1.6, 2.2, 6, 12, 0, 1.0),
        Goods("{} Butter 250 g", "Salted, Unsalted", 2.4, 4, 10, 60, 0, 0.6),
        Goods("{} Milk 2 L", "Whole, Semi-Skimmed", 2.1, 12, 6, 9),
        Goods("{} Pot", "Rice Pudding, Custard, Chocolate Mousse, Trifle", 1.1, 1.6, 6, 14),
        Goods("{} Eggs x6", "Medium, Large, Organic", 1.9, 6, 12, 21, 0, 0.3),
        Goods("{} 200 g", "Mild Cheddar, Mature Cheddar, Mozzarella, Feta, Brie, Cream Cheese",
               2.5, 2, 8, 35, 0, 0.5),
    ],
    Category("Fruit", FARM, "Fable Farm", 0.38, 0.8, 2): [
        Goods("{} (kg)", "Bananas, Red Apples, Green Apples, Pears, Oranges, Plums", 2.0, 6, 0, 8),
        Goods("{} Punnet", "Strawberry, Raspberry, Blueberry, Grape", 2.7, 4, 6, 5, 0.06),
        Goods("{}", "Lemon, Lime, Kiwi, Grapefruit", 0.45, 5, 20, 14),
        Goods("{}", "Mango, Avocado, Pineapple, Melon", 1.5, 2.5, 6, 7, 0.04),
    ],
    Category("Vegetables", FARM, "Fable Farm", 0.4, 0.8, 1): [
        Goods("{} (kg)", "Potatoes, Carrots, Onions, Parsnips, Leeks", 1.2, 6, 0, 16, -0.025, 0.7),
        Goods("{} (kg)", "Tomatoes, Courgettes, Peppers, Mushrooms", 3.3, 2.5, 0, 7, 0.02),
        Goods("{}", "Cucumber, Lettuce, Celery, Spring Onions", 0.95, 5, 8, 6, 0.045),
        Goods("{}", "Broccoli, Cauliflower, Cabbage, Garlic", 1.0, 3, 8, 8, -0.02, 0.4),
        Goods("{} 200 g", "Spinach, Rocket, Kale, Green Beans, Radishes", 1.5, 1.8, 6, 6, 0.02),
        Goods("Fresh {} 30 g", "Basil, Parsley, Coriander, Mint", 0.9, 1.2, 4, 7),
    ],
    Category("Meat and deli", BUTCHER, "Tall Tale", 0.32, 1.2, 2): [
        Goods("{} (kg)", "Chicken Breast, Beef Mince, Pork Chops, Sliced Ham", 9.5, 2, 0, 7, 0, 0.4),
        Goods("{} Sausages 400 g", "Pork, Herb, Beef", 3.3, 2.8, 6, 9, 0.02, 0.5),
        Goods("{} Pie", "Pork, Steak, Chicken", 2.6, 1.6, 6, 8, -0.03),
        Goods("{} 200 g", "Smoked Salmon, Smoked Mackerel", 4.4, 0.9, 4, 14, 0, 1.2),
        Goods("{} Bacon 250 g", "Smoked, Unsmoked, Streaky", 2.9, 2.6, 8, 21, 0, 0.6),
        Goods("{} 150 g", "Salami, Chorizo, Pâté, Hummus, Olives, Coleslaw", 2.1, 1.4, 6, 16, 0.01, 0.5),
    ],
    Category("Pantry", WHOLESALER, "Storybook, Once Upon, Plain Fiction", 0.3, 0.5, 2): [
        Goods("{} 500 g", "Spaghetti, Penne, Fusilli, Basmati Rice, Brown Rice, Couscous, Red Lentils",
               1.3, 1.8, 12, 540),
        Goods("{} 400 g",
               "Chopped Tomatoes, Baked Beans, Chickpeas, Kidney Beans, Sweetcorn, Tinned Peaches",
               0.8, 3, 12, 720),
        Goods("{} Soup 400 g", "Tomato, Chicken, Lentil, Mushroom, Vegetable", 1.3, 1.5, 12, 720, -0.06),
        Goods("{} 1 kg", "Plain Flour, Self-Raising Flour, White Sugar, Brown Sugar, Table Salt",
               1.3, 1.2, 10, 365, -0.01, 0.6),
        Goods("Tinned {}", "Tuna, Sardines, Salmon, Corned Beef", 1.6, 1.1, 12, 900),
        Goods("{} 250 ml", "Ketchup, Soy Sauce, Malt Vinegar, Chilli Sauce, Salad Dressing",
               1.6, 0.5, 6, 540),
        Goods("{} Stock Cubes", "Chicken, Beef, Vegetable", 1.2, 0.5, 12, 540, -0.04, 0.6),
        Goods("{}", "Baking Powder, Dried Yeast, Vanilla Extract, Cornflour", 1.3, 0.2, 6, 540, 0, 0.7),
        Goods("{} Oil 500 ml", "Olive, Sunflower, Sesame", 3.8, 0.7, 6, 540),
        Goods("{} Jar", "Pesto, Mayonnaise, Mustard, Pasta Sauce, Curry Sauce, Pickle", 1.9, 0.9, 6, 365),
        Goods("{} 40 g", "Black Pepper, Paprika, Cumin, Cinnamon, Oregano, Nutmeg, Turmeric, Bay Leaves",
               1.4, 0.1, 6, 720, 0, 0.4),
    ],
    Category("Breakfast", WHOLESALER, "Storybook, Once Upon", 0.3, 0.5, 3): [
        Goods("{} 500 g", "Cornflakes, Porridge Oats, Muesli, Granola, Bran Flakes",
               2.4, 1.3, 8, 270, -0.01),
        Goods("{} 340 g", "Strawberry Jam, Apricot Jam, Marmalade, Honey, Peanut Butter", 2.3, 0.6, 6, 540),
        Goods("{} Tea x40", "Breakfast, Earl Grey, Green, Peppermint, Camomile", 1.9, 0.8, 6, 720, -0.025),
        Goods("{} 200 g", "Ground Coffee, Instant Coffee, Decaf Coffee, Cocoa", 4.2, 0.9, 6, 365, -0.015),
    ],
    Category("Snacks and sweets", WHOLESALER, "Pipe Dream, Plain Fiction", 0.36, 1.0, 4): [
        Goods("{} Bar", "Oat, Nut, Coconut, Nougat, Wafer", 0.8, 2.5, 24, 240),
        Goods("{} Crisps 150 g", "Salted, Vinegar, Cheese, Chilli, Barbecue", 1.7, 3.5, 12, 120, 0.01, 0.5),
        Goods("{} Chocolate 100 g", "Milk, Dark, White, Hazelnut, Orange, Caramel",
               1.6, 2.8, 15, 300, -0.015, 0.9),
        Goods("{} 250 g", "Digestives, Shortbread, Ginger Biscuits, Oat Biscuits, Crackers",
               1.4, 1.9, 12, 240, 0, 0.6),
        Goods("{} 150 g", "Peanuts, Cashews, Almonds, Raisins, Toffees, Fruit Gums",
               1.8, 0.8, 10, 240, 0, 0.7),
    ],
    Category("Frozen", WHOLESALER, "Snow Castle", 0.33, 0.9, 3): [
        Goods("{} Ice Cream 500 ml", "Vanilla, Chocolate, Strawberry, Mint", 3.4, 1.5, 6, 365, 0.1),
        Goods("{} Pizza", "Margherita, Pepperoni, Vegetable", 3.2, 1.8, 6, 270),
        Goods("Frozen {}", "Peas, Chips, Spinach, Fish Fingers, Prawns, Berries", 2.4, 1.1, 8, 365),
    ],
    Category("Soft drinks", DRINKS, "Mirage, Wishing Well", 0.4, 1.0, 4): [
        Goods("{} Water 1.5 L", "Still, Sparkling", 0.75, 9, 6, 365, 0.05),
        Goods("{} 330 ml", "Cola, Diet Cola, Lemonade, Orangeade, Ginger Beer, Iced Tea",
               0.9, 6, 24, 270, 0.04, 0.3),
        Goods("{} Squash 1 L", "Orange, Blackcurrant, Lemon", 1.6, 0.9, 6, 365, 0.04),
        Goods("{} 1 L", "Tonic Water, Soda Water", 1.0, 1.5, 12, 365, 0.03, 0.9),
        Goods("{} Juice 1 L", "Orange, Apple, Cranberry, Tomato", 1.8, 2.2, 8, 180, 0.01, 0.3),
        Goods("{} Drink 1 L", "Oat, Soya, Almond", 1.8, 1.4, 6, 180),
    ],
    Category("Beer and wine", DRINKS, "Mirage, Château Imaginaire", 0.26, 2.0, 3): [
        Goods("{} 500 ml", "Lager, Pale Ale, Stout, Cider, Alcohol-Free Lager",
               2.1, 4.5, 12, 240, 0.03, 0.6),
        Goods("{} 75 cl", "Merlot, Malbec, Chardonnay, Sauvignon Blanc, Rosé, Sparkling Wine",
               8.5, 1.1, 6, 1000, 0, 1.1),
        Goods("{} 70 cl", "Gin, Whisky, Dark Rum", 19, 0.12, 3, 3000, 0, 1.3),
    ],
    Category("Household", HOME, "Never-Never, Thin Air", 0.35, 0.5, 2): [
        Goods("{}", "Toilet Roll x4, Kitchen Roll x2, Tissues, Bin Bags x20, Foil, Baking Paper",
               2.1, 1.4, 8, 1500, 0, 0.3),
        Goods("{} 500 ml", "Washing-Up Liquid, Surface Spray, Bleach, Fabric Softener, Glass Cleaner",
               1.7, 0.6, 6, 900),
        Goods("{}", "AA Batteries x4, Light Bulb, Candles x10, Shoe Polish, Rubber Gloves",
               2.9, 0.08, 4, 1500, 0, 0.5),
        Goods("{} Food 400 g", "Cat, Kitten, Dog", 1.1, 1.8, 12, 720),
    ],
    Category("Toiletries", HOME, "Thin Air", 0.4, 0.4, 2): [
        Goods("{}",
               "Toothpaste, Toothbrush, Shampoo, Conditioner, Shower Gel, Hand Soap, Deodorant, Plasters",
               2.2, 0.4, 6, 900),
        Goods("{}", "Cotton Wool, Razors x4, Lip Balm, Baby Wipes, Mouthwash, Hand Cream",
               1.9, 0.25, 6, 900),
        Goods("Sun Cream SPF {}", "30, 50", 6.5, 0.1, 4, 720, 0.2),
    ],
}  # fmt: skip


def list_range() -> pd.DataFrame:
    """One row per item, with what its family, category and supplier say of it."""
    return pd.DataFrame(
        {
            **category.supplier._asdict(),
            **category._asdict(),
            **family._asdict(),
            "supplier": category.supplier.name,
            "category": category.name,
            "name": family.name.format(variant),
            "brand": category.brands.split(", ")[number % len(category.brands.split(", "))],
        }
        for category, families in RANGE.items()
        for family in families
        for number, variant in enumerate(family.variants.split(", "))
    ).drop(columns=["variants", "brands"])
