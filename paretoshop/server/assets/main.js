// The planning page: its screens, and the start.

import { boardScreen } from "./board/screen.js";
import { connectFrame } from "./frame/frame.js";
import { startScreens } from "./frame/screens.js";
import { connectDropping } from "./orders/dropping.js";
import { ordersScreen } from "./orders/screen.js";
import { listsScreen } from "./output/lists.js";
import { versionsScreen } from "./output/versions.js";
import { questionsScreen } from "./planning/questions.js";
import { planScreen } from "./planning/screen.js";
import { searchScreen } from "./planning/search.js";
import { shopScreen } from "./shop/screen.js";
import { todayScreen } from "./today/screen.js";

const SCREENS = {
  orders: ordersScreen,
  shop: shopScreen,
  plan: planScreen,
  board: boardScreen,
  today: todayScreen,
  questions: questionsScreen,
  lists: listsScreen,
  versions: versionsScreen,
  search: searchScreen,
};

connectFrame();
connectDropping();
startScreens(SCREENS);
