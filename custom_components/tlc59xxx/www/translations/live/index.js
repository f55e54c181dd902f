/** The texts of the live lights card, in the user's language. */

import { translator } from "../../texts.js";
import en from "./en.js";

export const text = translator({ en });
