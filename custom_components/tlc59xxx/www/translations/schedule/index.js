/** The schedule card's texts, in every language that it has. */

import { translator } from "../../texts.js";
import en from "./en.js";

export const text = translator({ en });
